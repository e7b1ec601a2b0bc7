// Filter the scoreboard's rows by verdict, part and words, and hide the chapters that have none left.
(() => {
  const form = document.getElementById("claim-filter");
  // Without accents, so that "kovacs" finds Kovács.
  const plain = (text) => text.toLowerCase().normalize("NFD").replace(/\p{M}/gu, "").replace(/ı/g, "i");

  const chapters = [...document.querySelectorAll("[data-part]")].map((marker) => {
    const section = marker.closest("section");
    const title = section.querySelector("h2 a").textContent;
    const rows = [...section.querySelectorAll("tbody tr")].map((row) => ({
      row,
      verdict: row.querySelector(".verdict").textContent,
      text: plain(`${title} ${row.textContent}`),
    }));
    const entry = document.querySelector(`.page-toc a[href="#${section.id}"]`)?.parentElement;
    return { section, entry, rows, part: marker.dataset.part };
  });
  const total = chapters.flatMap((chapter) => chapter.rows).length;

  const filter = () => {
    const { verdict, part, words } = Object.fromEntries(new FormData(form));
    const wanted = plain(words).split(/\s+/);
    let count = 0;
    for (const chapter of chapters) {
      const before = count;
      for (const claim of chapter.rows) {
        const kept =
          (!verdict || claim.verdict === verdict) &&
          (!part || chapter.part === part) &&
          wanted.every((word) => claim.text.includes(word));
        claim.row.hidden = !kept;
        count += kept;
      }
      chapter.section.hidden = count === before;
      chapter.entry?.toggleAttribute("hidden", count === before);
    }
    form.querySelector("[role=status]").textContent = `Showing ${count} of ${total} claims.`;
  };

  form.addEventListener("input", filter);
  form.addEventListener("submit", (event) => event.preventDefault());
  addEventListener("pageshow", filter); // going back restores the form
  form.hidden = false;
  filter();
})();
