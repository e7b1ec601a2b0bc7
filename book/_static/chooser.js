// Rank the problems by the chosen features that they lack, and then by those that they add.
(() => {
  const form = document.getElementById("chooser");
  const list = document.getElementById("problems");
  const cards = [...list.querySelectorAll(".problem")];
  const words = (features) =>
    features.map((feature) => form.querySelector(`option[value="${feature}"]`).text).join("; ");

  const compare = (card, chosen) => ({
    card,
    lacks: chosen.filter((feature) => !card.dataset.takes.split(" ").includes(feature)),
    adds: card.dataset.own.split(" ").filter((feature) => feature && !chosen.includes(feature)),
  });
  const nearer = (a, b) => a.lacks.length - b.lacks.length || a.adds.length - b.adds.length;

  // The problems that lack least: for each way of lacking so little, those that add least.
  const nearest = (ranked) =>
    ranked.filter(
      (fit) =>
        fit.lacks.length === ranked[0].lacks.length &&
        !ranked.some((other) => `${other.lacks}` === `${fit.lacks}` && nearer(other, fit) < 0),
    );

  const verdict = ({ lacks, adds }) => {
    if (lacks.length) return "No problem in the book has all of these features. The nearest";
    return adds.length ? "With all of these features, and more" : "Made for this plant";
  };

  const choose = () => {
    const chosen = [...form.querySelectorAll("select")].map((select) => select.value).filter(Boolean);
    const ranked = cards.map((card) => compare(card, chosen)).sort(nearer);
    const best = nearest(ranked);
    for (const fit of new Set([...best, ...ranked])) {
      fit.card.hidden = !best.includes(fit) && !form.elements.all.checked;
      fit.card.classList.toggle("best", best.includes(fit));
      fit.card.querySelector(".mismatch").textContent =
        (fit.lacks.length ? `It lacks: ${words(fit.lacks)}. ` : "") +
        (fit.adds.length ? `It adds: ${words(fit.adds)}.` : "");
      list.append(fit.card);
    }
    const names = best.map((fit) => fit.card.dataset.problem).join(", ");
    form.querySelector("[role=status]").textContent = `${verdict(best[0])}: ${names}.`;
  };

  form.addEventListener("input", choose);
  addEventListener("pageshow", choose); // going back restores the form
  form.hidden = false;
  choose();
})();
