import { Image } from "lucide-react";
import { type JSX, memo } from "react";
import Markdown, { type Components } from "react-markdown";
import rehypeSlug from "rehype-slug";
import remarkGfm from "remark-gfm";

import { type ManualPage, type Place, follow } from "./manual";

/** Keeps the headings' ids apart from those of the studio's controls. */
export const HEADING_PREFIX = "manual-heading-";

interface Props {
  page: ManualPage;
  go: (place: Place) => void;
}

/** No link leaves the studio's page, and no picture or raw HTML is loaded. */
export const Article = memo(function Article({ page, go }: Props): JSX.Element {
  const components: Components = {
    a: ({ href = "", children }) => {
      const place = follow(href, page.name);
      if (!place) return <span title={`Outside this manual: ${href}`}>{children}</span>;
      return (
        <a
          href={`#${HEADING_PREFIX}${place.heading}`}
          data-page={place.page}
          draggable={false}
          onClick={(event) => {
            event.preventDefault();
            go(place);
          }}
        >
          {children}
        </a>
      );
    },
    img: ({ src, alt }) =>
      alt && (
        <span className="picture" title={`The picture is docs/${src ?? ""} in Ecotone's source`}>
          <Image aria-label="Picture" />
          {alt}
        </span>
      ),
    table: ({ children }) => (
      <div className="table">
        <table>{children}</table>
      </div>
    ),
  };
  return (
    <Markdown
      skipHtml
      remarkPlugins={[[remarkGfm, { singleTilde: false }]]}
      rehypePlugins={[[rehypeSlug, { prefix: HEADING_PREFIX }]]}
      components={components}
    >
      {page.markdown}
    </Markdown>
  );
});
