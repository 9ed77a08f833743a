// Saying on a finding's sheet why its acceptance no longer holds.

const decisionsWithoutLapse = hooks.decisions;
hooks.decisions = (place, places) => {
  const [decisions, lapse] = [decisionsWithoutLapse(place, places), APP.lapses[place.key]];
  if (lapse) decisions?.prepend(html("p", { class: "alert lapse" }, lapse));
  return decisions;
};
