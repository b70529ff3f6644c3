import { renderToStaticMarkup } from "react-dom/server";
import { expect, test } from "vitest";

import { Article } from "./Article";
import { CONTENTS, PAGES, follow } from "./manual";

function html(markdown: string, name = "studio"): string {
  return renderToStaticMarkup(<Article page={{ name, title: "", markdown }} go={() => undefined} />);
}

test("the contents list every page once, from the tutorial on", () => {
  const names = CONTENTS.flatMap(([, pages]) => pages.map(({ name }) => name));
  expect(names[0]).toBe("first-landscape");
  expect(names.sort()).toEqual(PAGES.map(({ name }) => name).sort());
  expect(names).not.toContain("gallery");
});

test("a link leads to a page, to a heading, or out of the manual", () => {
  expect(follow("species.md", "studio")).toEqual({ page: "species", heading: "" });
  expect(follow("./species.md#libraries", "studio")).toEqual({ page: "species", heading: "libraries" });
  expect(follow("#tools", "studio")).toEqual({ page: "studio", heading: "tools" });
  for (const href of ["../README.md", "gallery.md", "https://example.org/studio.md"]) {
    expect(follow(href, "studio")).toBeNull();
  }
});

test("raw HTML, pictures and outside links are never loaded", () => {
  const page = html("<script>a()</script>\n\nA <b>tree</b>, ![its crown](a.jpg), [a site](https://example.org)");
  expect(page).not.toMatch(/<(script|b|img|a)\b/);
  expect(page.replace(/<[^>]*>/g, "").trim()).toBe("A tree, its crown, a site");
});

test("tables are drawn as tables", () => {
  expect(html("| Tool | Key |\n|---|---|\n| Road | R |")).toContain("<tr><td>Road</td><td>R</td></tr>");
});

test("every link between the pages finds its page and its heading", { timeout: 60_000 }, () => {
  const rendered = new Map(PAGES.map(({ name, markdown }) => [name, html(markdown, name)]));
  const links = [...rendered].flatMap(([from, text]) =>
    [...text.matchAll(/<a href="#([^"]*)" data-page="([^"]*)"/g)].map(([, id = "", to = ""]) => ({ from, id, to })),
  );
  expect(links.length).toBeGreaterThan(PAGES.length);
  expect(links.filter(({ id, to }) => id !== "manual-heading-" && !rendered.get(to)?.includes(`id="${id}"`))).toEqual(
    [],
  );
  const absent = [...rendered.values()].join().match(/(?<=Outside this manual: )(?!gallery)[\w-]+\.md/g);
  expect(absent).toBeNull();
});
