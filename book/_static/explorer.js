// A part's figure holds every position of its slider, ready drawn. Show the one that is chosen.
for (const figure of document.querySelectorAll(".explorer")) {
  const slider = figure.querySelector("input");
  const show = () => {
    for (const step of figure.querySelectorAll("[data-step]")) {
      step.toggleAttribute("hidden", step.dataset.step !== slider.value);
    }
    const { value } = figure.querySelector("[data-value]:not([hidden])").dataset;
    figure.querySelector("label b").textContent = value;
    slider.setAttribute("aria-valuetext", value);
  };
  slider.addEventListener("input", show);
  addEventListener("pageshow", show); // going back restores the slider
  slider.hidden = false;
  show();
}
