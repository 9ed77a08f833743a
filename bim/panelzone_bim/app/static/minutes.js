// The title block, and printing.

for (const input of document.querySelectorAll("#title-block input")) {
  input.oninput = () => {
    input.nextSibling.textContent = input.value;
    input.dataset.unsaved = "";
  };
  input.onchange = () =>
    ask("title-block", { [input.name]: input.value }).then(() => delete input.dataset.unsaved, (error) => tell("trouble", error.message));
}
byId("print").onclick = () => print();

// Minutes that are open in another tab must not miss a decision.
watchers.push(({ topics }) => topics !== APP.topics && !isInUse() && reload());
