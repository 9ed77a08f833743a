// Talking to the server, and keeping the page in step with the project folder.

const strip = html("div", { id: "strip", role: "status", hidden: "" });
document.body.append(strip);
const watchers = []; // each is told the server's status
let held = 0; // while this page is saving or sending, it speaks for itself
let flashUntil = 0;

function tell(tone, ...parts) {
  if (tone === "busy" && strip.className === tone) {
    strip.firstChild.textContent = parts[0].textContent; // a new bar would restart its animation
    parts[1].hasAttribute("value") ? (strip.lastChild.value = parts[1].value) : strip.lastChild.removeAttribute("value");
  } else if (tone !== strip.className || strip.textContent !== parts.map((part) => part.textContent ?? part).join("")) {
    strip.replaceChildren(...parts);
  }
  Object.assign(strip, { className: tone, hidden: !tone });
}
const tellProgress = (stage, share) => tell("busy", html("span", {}, stage), html("progress", { value: share, "aria-label": stage }));

function flash(words) {
  flashUntil = Date.now() + 4000;
  tell("done", words);
}

const STOPPED = _("Panelzone is not answering. Everything that was saved is safe. Start it again, and open its new address.");

async function ask(path, body, keepalive = false) {
  const sent = body && { method: "POST", keepalive, headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  const answer = await fetch(path, sent).then((response) => response.json()).catch(() => ({ error: STOPPED }));
  if (answer.error) throw new Error(answer.error);
  return answer;
}

/** Runs `work`, and shows its refusal in `where`. What was typed stays. */
async function saving(where, work) {
  if (held) return false;
  held++;
  where.textContent = "";
  tellProgress(_("Saving"));
  try {
    await work();
    return true;
  } catch (error) {
    where.textContent = error.message;
    tell("");
    return false;
  } finally {
    held--;
  }
}

/** Loads the page again once the check is done. */
async function afterCheck(words) {
  held++;
  try {
    for (let status; !(status = await ask("status?busy=1")).run; ) tellProgress(status.stage, status.share);
  } catch (error) {
    held--;
    throw error;
  }
  if (words) sessionStorage.flash = words;
  reload();
}

function reload() {
  held++;
  delete document.body.dataset.ready;
  location.reload();
}

function button(words, onclick, kind) {
  return Object.assign(html("button", { type: "button", class: kind }, words), { onclick });
}

/** A form in front of the page. It stays open until `save` has worked, or it is cancelled. */
function openDialog(title, fields, verb, save) {
  const refusal = html("p", { role: "alert" });
  const form = html(
    "form", {}, html("h2", { id: "dialog-title" }, title), fields, refusal,
    html("p", { class: "buttons" }, html("button", { class: "primary" }, verb), button(_("Cancel"), () => dialog.close())),
  );
  const dialog = html("dialog", { "aria-labelledby": "dialog-title" }, form);
  const opener = document.activeElement;
  dialog.onclose = () => {
    dialog.remove();
    if (!opener.isConnected) document.querySelector("#open .deciding button")?.focus(); // the sheet was drawn again
  };
  form.onkeydown = (event) => void (event.key === "Enter" && (event.ctrlKey || event.metaKey) && form.requestSubmit());
  form.onsubmit = async (event) => {
    event.preventDefault();
    if (await saving(refusal, () => save(form.elements))) dialog.close();
  };
  document.body.append(dialog);
  dialog.showModal();
  return form;
}

const labelled = (words, control) => html("label", { class: "field" }, html("span", {}, words), control);
const isInUse = () => document.querySelector("dialog, [data-unsaved]");

async function watch() {
  let status;
  try {
    status = await ask("status");
    if (held) {
      // This page is saying something of its own.
    } else if (!status.run) {
      tellProgress(status.stage, status.share);
    } else if (status.run !== APP.run && !isInUse()) {
      reload();
    } else if (status.run !== APP.run) {
      tell("trouble", _("The results have changed."), button(_("Show them"), reload));
    } else if (status.problem) {
      tell("trouble", status.problem);
    } else {
      if (Date.now() > flashUntil) tell("");
      for (const watcher of watchers) await watcher(status);
    }
  } catch (error) {
    if (!held) tell("trouble", error.message);
  }
  setTimeout(watch, status && !(status.run && document.body.dataset.ready) ? 200 : 1000);
}

function voiceMenu() {
  const voices = [["en", "si", "English · SI"], ["en", "kgf", "English · kgf"], ["zh-TW", "si", "中文 · SI"], ["zh-TW", "kgf", "中文 · kgf"]];
  const menu = html("select", { id: "voice", "aria-label": _("Language and units") });
  menu.append(...voices.map(([language, units, words]) => new Option(words, `${language} ${units}`)));
  menu.value = `${APP.language} ${APP.units}`;
  menu.onchange = () => {
    const [language, units] = menu.value.split(" ");
    ask("voice", { language, units }).then(reload, (error) => tell("trouble", error.message));
  };
  return menu;
}

// A file that is dropped anywhere else would take the place of this page.
for (const name of ["dragover", "drop"]) addEventListener(name, (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());

if (!APP.still) {
  byId("top").append(voiceMenu());
  if (sessionStorage.flash && APP.run) flash(sessionStorage.flash), delete sessionStorage.flash;
  setTimeout(watch);
}
