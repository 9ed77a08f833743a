// The title block, the notes, and printing.

for (const field of document.querySelectorAll("#minutes [name]")) {
  const refusal = field.parentNode.querySelector("[role=alert]");
  let seen = [field.value]; // what the server may hold
  field.oninput = () => {
    field.nextSibling.textContent = field.value;
    field.dataset.unsaved = "";
    let words;
    const request = () => {
      seen.push((words = field.value));
      return ["minutes-text", { name: field.name, words, seen, round: APP.round }];
    };
    sendSoon(field, request, (error) => {
      refusal.textContent = error?.message ?? "";
      if (error) return;
      seen = [words];
      if (words === field.value) delete field.dataset.unsaved;
    });
  };
}
byId("print").onclick = () => print();
addEventListener("beforeprint", async () => {
  await sending;
  ask("printed", {}).catch((error) => tell("trouble", error.message));
});

// Minutes that are open in another tab must not miss a decision.
watchers.push(({ topics }) => topics !== APP.topics && !isInUse() && !document.activeElement.matches("[name]") && reload());
