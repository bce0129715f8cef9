// Serves `dist` until it is ended. `playground/serve` runs it in `playground`, with the port.
import { context } from "esbuild";

const [host, port] = ["127.0.0.1", Number(process.argv[2])];
try {
  const server = await context({});
  const serving = await server.serve({ host, port, servedir: "dist" });
  console.log(`the playground is at http://${host}:${serving.port}/`);
} catch (error) {
  console.error(`cannot serve on port ${process.argv[2]}: ${error instanceof Error ? error.message : error}`);
  process.exit(1);
}
