// What `tools/bundle.js` fills in.

/** The tour, and then the other examples. */
declare const EXAMPLES: import("./programs/library.js").Example[];

/** The name of the WebAssembly module, which changes with its contents. */
declare const ENGINE_FILE: string;

/** The bundled text of `engine/worker.js`. */
declare const WORKER_SCRIPT: string;
