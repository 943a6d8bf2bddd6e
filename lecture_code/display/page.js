(() => {
  const root = document.currentScript.parentElement;
  const frames = JSON.parse(root.querySelector("script[type='application/json']").textContent);
  const position = (control) => {
    const input = control.querySelector("input[type=range], input:checked");
    if (input.type === "range") {
      const text = JSON.parse(control.dataset.texts)[input.value];
      control.querySelector("output").textContent = text;
      input.setAttribute("aria-valuetext", text);
    }
    return input.value;
  };
  const show = () => {
    const controls = [...root.querySelectorAll(".explorer-control")];
    root.querySelector("img").src = frames[controls.map(position).join()];
  };
  root.addEventListener("input", show);
  // Going back to a page restores its controls without an input event.
  window.addEventListener("pageshow", show);
  show();
})();
