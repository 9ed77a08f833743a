// Printing. The summary prints with a sheet for each failing problem, and the findings view prints the open one or its list.

let printingList = false;
let unfolded = [];

function entriesToPrint() {
  const { view } = route();
  if (view === "summary") return matching(new URLSearchParams({ show: "fail" }));
  if (view !== "findings") return [];
  return printingList ? listing.entries : listing.entries.filter((entry, index) => index === listing.index);
}

function setUpPrinting() {
  addEventListener("beforeprint", () => {
    const sheets = entriesToPrint().map(({ places }) => sheetFor(places.includes(listing.place) ? listing.place : places[0], places));
    byId("printed").replaceChildren(...sheets);
    unfolded = [...document.querySelectorAll("#summary details:not([open], .problem), #scope details:not([open])")];
    for (const fold of unfolded) fold.open = true;
  });
  addEventListener("afterprint", () => {
    printingList = false;
    byId("printed").replaceChildren();
    for (const fold of unfolded) fold.open = false;
  });
  for (const id of ["print-one", "print-list"]) {
    byId(id).onclick = () => {
      printingList = id === "print-list";
      print();
    };
  }
}
