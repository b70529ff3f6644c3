// The pages of `docs`, built into the page so that they can be read offline.

export interface ManualPage {
  /** Its file's name, without `.md`. */
  name: string;
  title: string;
  markdown: string;
}

/** A page, and the id of one of its headings or "" for its top. */
export interface Place {
  page: string;
  heading: string;
}

/** In reading order. Every other page follows them by its title. */
const FOR_ARTISTS = ["first-landscape", "studio", "import-export", "species", "safety", "glossary"];

// The gallery is nearly all pictures, and those are left out for their size.
const FILES = import.meta.glob<string>(["../../../docs/*.md", "!**/gallery.md"], {
  eager: true,
  query: "?raw",
  import: "default",
});

export const PAGES: ManualPage[] = Object.entries(FILES).map(([path, markdown]) => {
  const name = path.replace(/^.*\/|\.md$/g, "");
  return { name, title: /^# (.+)/m.exec(markdown)?.[1] ?? name, markdown };
});

export const CONTENTS: [string, ManualPage[]][] = [
  ["Using Ecotone", FOR_ARTISTS.flatMap((name) => PAGES.filter((page) => page.name === name))],
  [
    "Models and reference",
    PAGES.filter(({ name }) => !FOR_ARTISTS.includes(name)).sort((a, b) => sortKey(a).localeCompare(sortKey(b))),
  ],
];

function sortKey({ title }: ManualPage): string {
  return title.replace(/^The /, "");
}

/** Where a link on a page leads, or null if that is outside the manual. */
export function follow(href: string, from: string): Place | null {
  const [file = "", heading = ""] = href.split("#");
  const page = PAGES.find(({ name }) => (file === "" ? name === from : `${name}.md` === file.replace(/^\.\//, "")));
  return page ? { page: page.name, heading: decodeURIComponent(heading) } : null;
}
