import { FolderOpen, Mountain } from "lucide-react";
import { type JSX, memo } from "react";

import { importTerrain, openProject, replaceDocument } from "../actions/files";
import * as backend from "../backend";
import { Button } from "../controls/buttons";
import { Section } from "../controls/fields";
import { BuiltInPicture } from "../controls/Picture";
import { fileName } from "../format";
import { useQuery } from "../state/live";
import { useStudio } from "../state/studio";

export function StartPanel(): JSX.Element {
  const path = useStudio((studio) => studio.status?.path);
  const recent = useQuery(path, backend.recent) ?? [];
  return (
    <>
      <div className="drop-zone">
        <p>Drop a terrain or a project on the window</p>
        <div className="buttons">
          <Button id="import" icon={Mountain} hint="GeoTIFF, ESRI ASCII or 16-bit PNG (Ctrl+I)" act={importTerrain}>
            Import terrain…
          </Button>
          <Button id="open" icon={FolderOpen} hint="Open a project (Ctrl+O)" act={openProject}>
            Open…
          </Button>
        </div>
      </div>
      {recent.length > 0 && (
        <Section title="Recent projects">
          <div id="recent" className="recent">
            {recent.map((project) => (
              <Button key={project} className="flat" hint={project} act={() => openProject(project)}>
                <span>{fileName(project).replace(/\.ecotone$/, "")}</span>
                <span className="quiet">{project.slice(0, -fileName(project).length - 1)}</span>
              </Button>
            ))}
          </div>
        </Section>
      )}
      <Presets />
    </>
  );
}

const Presets = memo(function Presets(): JSX.Element {
  const presets = useQuery(null, backend.presets) ?? [];
  return (
    <Section title="New from a preset">
      <div className="presets">
        {presets.map(({ id, name, description }) => (
          <Button
            key={id}
            id={`preset-${id}`}
            className="card"
            hint={description}
            act={() => replaceDocument({ type: "new", preset: id }, "Making the terrain")}
          >
            <BuiltInPicture id={id} className="landscape" />
            <span>{name}</span>
          </Button>
        ))}
      </div>
    </Section>
  );
});
