import { select as selectElement } from 'd3-selection';
import { zoom, zoomIdentity, zoomTransform } from 'd3-zoom';
import { Minus, Plus, Scan } from 'lucide-react';
import { useEffect, useEffectEvent, useMemo, useRef, useState } from 'react';
import { ask } from '../../session/engine.ts';
import { previewing, select } from '../../session/selection.ts';
import { useSession, useStore } from '../../session/session.ts';
import { useAnswer } from '../../session/use-answer.ts';
import { IconButton } from '../../ui/IconButton.tsx';
import { Item, Menu } from '../../ui/Menu.tsx';
import { classes } from '../../ui/words.ts';
import { Failed, Placeholder } from '../Pane.tsx';
import { useReveal } from '../use-reveal.ts';
import { exportDiagram } from './diagram-export.ts';
import { type Box, BOX_HEIGHT, layOut } from './diagram-layout.ts';
import { pressInTree } from './keys.ts';
import { outlineChanged, setOpen, useOutlineVersion } from './opening.ts';
import { useMatchedNodes, useOutlineView, useSelectedNode } from './shown.ts';

const HUES = ['c-tag', 'c-meta', 'c-entity', 'c-value', 'c-name', 'c-cdata', 'c-error'];
const hueOf = (namespace: number) => HUES[namespace % HUES.length];

function Link({ box: { x, y, parent } }: { box: Box }) {
  const from = parent!.x + parent!.width;
  const bend = x - 32;
  return (
    <path
      className="link"
      d={`M${from} ${parent!.y}H${Math.max(from, bend)}C${x - 12} ${parent!.y} ${x - 24} ${y} ${x} ${y}`}
    />
  );
}

function Node({
  box,
  isSelected,
  isMatched,
  unfold,
}: {
  box: Box;
  isSelected: boolean;
  isMatched: boolean;
  unfold: () => void;
}) {
  const session = useSession();
  const { data, depth, x, y, width } = box;
  const { kind, label, detail, node, pointer } = data;
  const isOpen = data.isOpen === undefined ? undefined : data.children.length > 0;
  const toggle = () => {
    setOpen(session, node, !isOpen);
    if (!isOpen) select(session, pointer, 'Tree');
  };
  return (
    <g
      id={kind === 'fold' ? undefined : `node-${node}`}
      className={`box ${kind} ${kind === 'element' ? hueOf(data.namespace) : 'faint'}`}
      transform={`translate(${x} ${y - BOX_HEIGHT / 2})`}
      role="treeitem"
      aria-label={`${label} ${detail}`.trim()}
      aria-level={depth}
      aria-expanded={isOpen}
      aria-selected={isSelected}
      {...previewing(session, pointer)}
    >
      {(isSelected || isMatched) && (
        <rect
          className={classes('halo', isSelected && 'chosen')}
          x={-4}
          y={-4}
          width={width + 8}
          height={BOX_HEIGHT + 8}
          rx={10}
        />
      )}
      <g onClick={() => (kind === 'fold' ? unfold() : select(session, pointer, 'Tree'))}>
        <rect className="paper" width={width} height={BOX_HEIGHT} rx={kind === 'element' ? 7 : 13} />
        <rect className="tint" width={width} height={BOX_HEIGHT} rx={kind === 'element' ? 7 : 13} />
        <text x={10} y={17}>
          <tspan className="label">{label}</tspan>
          {detail && <tspan className="detail">{` ${detail}`}</tspan>}
        </text>
      </g>
      {isOpen !== undefined && (
        <g className="handle" transform={`translate(${width} ${BOX_HEIGHT / 2})`} onClick={toggle}>
          <circle r={6} />
          <path d={isOpen ? 'M-3 0H3' : 'M-3 0H3M0 -3V3'} />
        </g>
      )}
    </g>
  );
}

export default function Diagram() {
  const session = useSession();
  const view = useOutlineView();
  const selection = useStore((state) => state.selection);
  const [selected, matched, version] = [useSelectedNode(), useMatchedNodes(), useOutlineVersion()];
  const [unfolded, setUnfolded] = useState<number[]>([]);
  const { value: diagram, error, isCurrent } = useAnswer('diagram', [view, selection, unfolded, version]);
  const { boxes, width, height } = useMemo(() => layOut(diagram?.roots ?? []), [diagram]);
  const [frame, drawing] = [useRef<SVGSVGElement>(null), useRef<SVGGElement>(null)];
  const [zoomer] = useState(() => zoom<SVGSVGElement, unknown>().scaleExtent([0.05, 4]).clickDistance(4));
  const canvas = () => selectElement(frame.current!);
  const isDrawn = boxes.length > 0;

  const fit = (smallest: number) => {
    const { clientWidth, clientHeight } = frame.current!;
    const tall = height + (diagram!.legend.length > 0 ? 12 + diagram!.legend.length * 18 : 0);
    const scale = Math.max(smallest, Math.min(1.4, (clientWidth - 24) / width, (clientHeight - 24) / tall));
    const top = tall * scale > clientHeight ? clientHeight / 2 - boxes[0].y * scale : (clientHeight - tall * scale) / 2;
    zoomer.transform(
      canvas(),
      zoomIdentity.translate(Math.max(12, (clientWidth - width * scale) / 2), top).scale(scale),
    );
  };
  const refit = useEffectEvent(() => fit(0.7));
  const start = useEffectEvent(() => {
    canvas()
      .call(
        zoomer.on('zoom', () => drawing.current!.setAttribute('transform', zoomTransform(frame.current!).toString())),
      )
      .on('dblclick.zoom', null);
    const observer = new ResizeObserver(() => frame.current && refit());
    observer.observe(frame.current!.closest('.pane')!);
    return () => observer.disconnect();
  });
  useEffect(() => (isDrawn ? start() : undefined), [isDrawn]);

  useReveal('Tree', view, (pointer) =>
    ask(session, 'outlineReveal', pointer, view).then(() => outlineChanged(session)),
  );
  const chosen = boxes.find(({ data }) => data.node === selected && data.kind !== 'fold');
  const bringIntoView = useEffectEvent(() => {
    if (!chosen || selection?.from === 'typing') return;
    const [x, y] = zoomTransform(frame.current!).apply([chosen.x + chosen.width / 2, chosen.y]);
    if (x < 20 || y < 20 || x > frame.current!.clientWidth - 20 || y > frame.current!.clientHeight - 20)
      zoomer.translateTo(canvas(), chosen.x + chosen.width / 2, chosen.y);
  });
  useEffect(() => bringIntoView(), [chosen?.data.node, chosen?.x, chosen?.y]);

  if (error) return <Failed failure={error} />;
  if (!isDrawn) return <Placeholder text={diagram ? 'The elements will be drawn here.' : 'Drawing…'} />;
  return (
    <div className="diagram">
      <svg
        ref={frame}
        role="tree"
        aria-label="Diagram"
        aria-busy={!isCurrent}
        aria-activedescendant={chosen && `node-${selected}`}
        tabIndex={0}
        onKeyDown={(event) => pressInTree(session, event, view, 10, () => {})}
      >
        <g ref={drawing}>
          {boxes.map((box) => box.parent && <Link key={`${box.data.kind}${box.data.node}`} box={box} />)}
          {boxes.map((box) => (
            <Node
              key={`${box.data.kind} ${box.data.node}`}
              box={box}
              isSelected={box === chosen}
              isMatched={matched.has(box.data.node)}
              unfold={() => setUnfolded([...unfolded, box.data.node])}
            />
          ))}
          {diagram!.legend.map(({ uri, namespace }, index) => (
            <g
              key={uri}
              className={`legend ${hueOf(namespace)}`}
              transform={`translate(0 ${height + 22 + index * 18})`}
              aria-hidden
            >
              <circle cx={5} cy={-4} r={4} />
              <text x={15}>{uri}</text>
            </g>
          ))}
        </g>
      </svg>
      <div className="diagram-tools">
        <span className="joined">
          <IconButton icon={Minus} label="Zoom out" onClick={() => zoomer.scaleBy(canvas(), 0.8)} />
          <IconButton icon={Plus} label="Zoom in" onClick={() => zoomer.scaleBy(canvas(), 1.25)} />
          <IconButton icon={Scan} label="Fit" onClick={() => fit(0.05)} />
        </span>
        <Menu label="Export">
          <Item onSelect={() => exportDiagram(session, drawing.current!, 'svg')}>SVG</Item>
          <Item onSelect={() => exportDiagram(session, drawing.current!, 'png')}>PNG</Item>
        </Menu>
      </div>
    </div>
  );
}
