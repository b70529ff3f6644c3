import { ArrowLeft } from "lucide-react";
import { type JSX, useCallback, useEffect, useRef, useState } from "react";

import { Button } from "../controls/buttons";
import { Modal } from "../controls/Modal";
import { Article, HEADING_PREFIX } from "./Article";
import { CONTENTS, PAGES, type Place } from "./manual";

/** With how far it was scrolled when it was left. */
type Visit = Place & { scrollTop?: number };

/** The manual opens where it was closed, so that a tutorial can be followed step by step. */
let lastVisit: Visit = { page: "first-landscape", heading: "" };

export function ManualDialog({ close }: { close: () => void }): JSX.Element {
  const [{ visit, earlier }, setHistory] = useState({ visit: lastVisit, earlier: [] as Visit[] });
  const article = useRef<HTMLElement>(null);
  const page = PAGES.find(({ name }) => name === visit.page);

  const go = useCallback((place: Place): void => {
    const scrollTop = article.current?.scrollTop;
    setHistory(({ visit, earlier }) => ({ visit: place, earlier: [...earlier, { ...visit, scrollTop }] }));
  }, []);

  useEffect(() => {
    const element = article.current;
    if (!element) return;
    const heading = document.getElementById(HEADING_PREFIX + visit.heading);
    element.scrollTop = visit.scrollTop ?? heading?.offsetTop ?? 0;
    // The keys then scroll the text.
    element.focus({ preventScroll: true });
    const remember = (): void => void (lastVisit = { ...visit, scrollTop: element.scrollTop });
    remember();
    element.addEventListener("scroll", remember);
    return () => element.removeEventListener("scroll", remember);
  }, [visit]);

  return (
    <Modal title="Manual" className="manual" cancel={close}>
      <div className="body">
        <div id="manual-contents" className="contents" role="navigation" aria-label="Pages">
          {CONTENTS.map(([title, pages]) => (
            <section key={title}>
              <h3 className="quiet">{title}</h3>
              {pages.map(({ name, title }) => (
                <button
                  key={name}
                  id={`manual-page-${name}`}
                  className="flat"
                  aria-current={name === visit.page ? "page" : undefined}
                  onClick={() => go({ page: name, heading: "" })}
                >
                  {title}
                </button>
              ))}
            </section>
          ))}
        </div>
        <article id="manual-text" ref={article} tabIndex={0} aria-label={page?.title}>
          {page && <Article page={page} go={go} />}
        </article>
      </div>
      <div className="actions">
        <Button
          id="manual-back"
          icon={ArrowLeft}
          hint="Go back to where you were reading"
          disabled={earlier.length === 0}
          act={() => setHistory({ visit: earlier.at(-1) ?? visit, earlier: earlier.slice(0, -1) })}
        >
          Back
        </Button>
        <span className="spacer" />
        <button id="close" onClick={close}>
          Close
        </button>
      </div>
    </Modal>
  );
}
