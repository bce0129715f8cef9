// Getting a text out of the playground.

const FEEDBACK_MILLISECONDS = 1500;

/**
 * Says on the button itself how the copying went.
 * @param {HTMLButtonElement} button
 * @param {() => string} text
 */
export function copyOnClick(button, text) {
  const label = button.textContent;
  button.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(text());
      button.textContent = "Copied";
    } catch {
      // A browser may refuse, and a site that is served by plain HTTP has no clipboard at all.
      button.textContent = "The browser refuses";
    }
    setTimeout(() => (button.textContent = label), FEEDBACK_MILLISECONDS);
  });
}

/**
 * @param {string} name
 * @param {string} text
 */
export function download(name, text) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  URL.revokeObjectURL(link.href);
}
