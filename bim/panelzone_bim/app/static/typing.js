// Keeping text as it is typed. It goes to the project folder, since the browser's own store ends with the address.

const unsent = new Map(); // what is still to be sent, by its field
let sending = null;

/** Sends one request at a time, and of each field only the newest text. `request` gives its path and body. */
function sendSoon(field, request, done = () => {}) {
  unsent.set(field, { request, done });
  sending ??= (async () => {
    for (const [field, { request, done }] of unsent) {
      unsent.delete(field);
      await ask(...request()).then(() => done(), done);
    }
    sending = null;
  })();
}

// The page may be closed or loaded again in the middle of a word.
addEventListener("pagehide", () => {
  for (const { request } of unsent.values()) ask(...request(), true).catch(() => {});
  unsent.clear();
});

const drafts = APP.still ? null : ask("drafts").then((answer) => answer.drafts, () => ({}));

function setDraft(name, words) {
  drafts.then((known) => (known[name] = words));
  sendSoon(name, () => ["draft", { name, words }]);
}
const dropDraft = (name) => setDraft(name, undefined);

/** Keeps what is typed into a control under `name`, and puts back what was kept. Tells whether that changed it. */
async function keepDraft(control, name) {
  const [read, write] = control.type === "checkbox"
    ? [() => String(control.checked), (words) => (control.checked = words === "true")]
    : [() => control.value, (words) => (control.value = words)];
  let isTouched = false;
  control.addEventListener("input", () => ((isTouched = true), setDraft(name, read())));
  const words = (await drafts)[name];
  if (isTouched || words === undefined || words === read()) return false;
  write(words);
  return true;
}
