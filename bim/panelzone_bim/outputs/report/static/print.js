// Printing. The summary prints with a sheet for each fault, and the findings view prints the open one or its list.

const MOST_SHEETS = 300;
let printingList = false;

function entriesToPrint() {
  const { view } = route();
  if (view === "summary") return matching(new URLSearchParams({ show: "fail,warn,accepted" }));
  if (view === "plan") return [];
  return printingList ? listing.entries : listing.entries.filter((entry, index) => index === listing.index);
}

function setUpPrinting() {
  addEventListener("beforeprint", () => {
    const entries = entriesToPrint();
    const sheets = entries
      .slice(0, MOST_SHEETS)
      .map(({ places }) => sheetFor(places.includes(listing.place) ? listing.place : places[0], places));
    const rest = entries.length - sheets.length;
    const note = html("p", { class: "alert" }, _("Not printed: {findings}. Print the list by rule or by storey.", { findings: counted(rest, "finding") }));
    byId("printed").replaceChildren(...sheets, ...(rest ? [note] : []));
  });
  addEventListener("afterprint", () => {
    printingList = false;
    byId("printed").replaceChildren();
  });
  for (const id of ["print-one", "print-list"]) {
    byId(id).onclick = () => {
      printingList = id === "print-list";
      print();
    };
  }
}
