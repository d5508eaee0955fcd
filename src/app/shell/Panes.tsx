import { Tabs } from 'radix-ui';
import { type ComponentType, Fragment, useEffect } from 'react';
import { Group, Panel, Separator, usePanelRef } from 'react-resizable-panels';
import { ErrorCount, ErrorsPane } from '../panes/errors/ErrorsPane.tsx';
import { FilesPane } from '../panes/files/FilesPane.tsx';
import { OutputPane } from '../panes/output/OutputPane.tsx';
import { Pane } from '../panes/Pane.tsx';
import { StepsPane } from '../panes/pipeline/StepsPane.tsx';
import { SourcePane } from '../panes/source/SourcePane.tsx';
import { TokensPane } from '../panes/tokens/TokensPane.tsx';
import { TreePane } from '../panes/tree/TreePane.tsx';
import { isHidden, layoutOf, PANES_OF, usePanes } from '../session/layout.ts';
import { prefer, usePreferences } from '../session/preferences.ts';
import { useSession, useStore } from '../session/session.ts';
import type { PaneName } from '../session/state.ts';
import { useIsNarrow } from '../ui/screen.ts';
import { type Area, ARRANGEMENTS, ERRORS_SHARE, panesIn, type Split } from './arrangements.ts';

const CONTENT: Record<PaneName, ComponentType> = {
  Source: SourcePane,
  Tokens: TokensPane,
  Tree: TreePane,
  Errors: ErrorsPane,
  Output: OutputPane,
  Files: FilesPane,
  Steps: StepsPane,
};

/** A pane that is only its header. */
const ONE_LINE = 39;

function NamedPane({ name }: { name: PaneName }) {
  const Content = CONTENT[name];
  return (
    <Pane name={name}>
      <Content />
    </Pane>
  );
}

/** Errors is as tall as what it has to say, up to the share of its column that the user last dragged it to. */
function useFittedErrors(isBelowSource: boolean, draggedShare = ERRORS_SHARE) {
  const panel = usePanelRef();
  const wanted = usePanes((panes) => (isBelowSource ? panes.errorsHeight : undefined));
  useEffect(() => {
    if (wanted === undefined) return undefined;
    const frame = requestAnimationFrame(() => {
      const { inPixels = 0, asPercentage = 100 } = panel.current?.getSize() ?? {};
      panel.current?.resize(Math.min(wanted, (inPixels / asPercentage) * Math.max(15, draggedShare)));
    });
    return () => cancelAnimationFrame(frame);
  }, [panel, wanted, draggedShare]);
  return panel;
}

interface ArrangedProps<Shape> {
  area: Shape;
  shown: readonly PaneName[];
}

function SplitArea({ area, shown }: ArrangedProps<Split>) {
  const parts = area.parts.filter(([, part]) => panesIn(part).some((pane) => shown.includes(pane)));
  const ids = parts.map(([, part]) => panesIn(part).join('-'));
  const key = ids.join('_');
  const sizes = usePreferences((preferences) => preferences.sizes[key] as Record<string, number> | undefined);
  const hasErrorsBelow = area.orientation === 'vertical' && ids[1] === 'Errors';
  const errors = useFittedErrors(hasErrorsBelow, sizes?.Errors);
  const total = parts.reduce((sum, [share]) => sum + share, 0);
  const save = (layout: Record<string, number>) =>
    prefer({ sizes: { ...usePreferences.getState().sizes, [key]: layout } });
  return (
    <Group
      orientation={area.orientation}
      defaultLayout={hasErrorsBelow ? undefined : sizes}
      onLayoutChanged={(layout, { isUserInteraction }) => isUserInteraction && save(layout)}
    >
      {parts.map(([share, part], index) => (
        <Fragment key={ids[index]}>
          {index > 0 && (
            <Separator className="splitter" aria-label={`Resize ${ids[index - 1].replaceAll('-', ' and ')}`} />
          )}
          <Panel
            id={ids[index]}
            defaultSize={`${(100 * share) / total}%`}
            minSize={part === 'Files' ? 150 : area.orientation === 'horizontal' ? 220 : 90}
            {...(part === 'Errors' &&
              hasErrorsBelow && {
                panelRef: errors,
                defaultSize: ONE_LINE,
                minSize: ONE_LINE,
                groupResizeBehavior: 'preserve-pixel-size',
              })}
          >
            <Arranged area={part} shown={shown} />
          </Panel>
        </Fragment>
      ))}
    </Group>
  );
}

/** A pane that is not shown is not mounted, and so asks the worker for nothing. */
export const Arranged = ({ area, shown }: ArrangedProps<Area>) =>
  typeof area === 'string' ? <NamedPane name={area} /> : <SplitArea area={area} shown={shown} />;

export function Tabbed({ panes }: { panes: readonly PaneName[] }) {
  const session = useSession();
  const tab = usePanes((state) => state.tab);
  return (
    <Tabs.Root
      className="pane-tabs"
      value={panes.includes(tab) ? tab : panes.includes('Source') ? 'Source' : panes[0]}
      onValueChange={(chosen) => usePanes.of(session).setState({ tab: chosen as PaneName })}
    >
      <Tabs.List aria-label="Panes">
        {panes.map((pane) => (
          <Tabs.Trigger key={pane} value={pane}>
            {pane}
            {pane === 'Errors' && <ErrorCount />}
          </Tabs.Trigger>
        ))}
      </Tabs.List>
      {panes.map((pane) => (
        <Tabs.Content key={pane} value={pane}>
          <NamedPane name={pane} />
        </Tabs.Content>
      ))}
    </Tabs.Root>
  );
}

export function Panes() {
  const isNarrow = useIsNarrow();
  const hasFiles = useStore((state) => state.files.size > 1);
  const layout = useStore(layoutOf);
  const maximised = usePanes((state) => state.maximised);
  const resets = usePanes((state) => state.resets);
  const hidden = usePreferences((preferences) => preferences.hiddenPanes);
  const panes = PANES_OF[layout].filter((pane) => hasFiles || pane !== 'Files');
  if (isNarrow) return <Tabbed panes={panes} />;
  const shown =
    maximised && panes.includes(maximised) ? [maximised] : panes.filter((pane) => !isHidden(pane, layout, hidden));
  return <Arranged key={resets} area={ARRANGEMENTS[layout]} shown={shown} />;
}
