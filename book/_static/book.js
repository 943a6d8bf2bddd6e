// Whatever scrolls sideways inside the page must be reachable by keyboard.
window.addEventListener("load", async () => {
  await window.MathJax?.startup?.promise;
  const boxes = document.querySelectorAll("div.math, mjx-container, .text_html, .pst-scrollable-table-container, pre");
  const watcher = new ResizeObserver((entries) => {
    for (const { target } of entries) {
      if (target.scrollWidth > target.clientWidth) target.tabIndex = 0;
    }
  });
  boxes.forEach((box) => watcher.observe(box));
});
