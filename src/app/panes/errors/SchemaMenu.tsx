import { useSession, useStore } from '../../session/session.ts';
import { downloadRuleReport, hasGrammars } from '../../session/validation.ts';
import { openDialog, setView } from '../../session/view.ts';
import { Choice, Divider, Heading, Item, Menu } from '../../ui/Menu.tsx';

/** It is there only once a schema is. */
export function SchemaMenu() {
  const session = useSession();
  const validation = useStore((state) => state.validation);
  const choice = useStore((state) => state.view.schema);
  // A DTD that the document names itself is no choice to make.
  const isNeeded = useStore(
    ({ summary, file, lastDocument }) =>
      summary?.kind === 'xml' &&
      file.path === (lastDocument ?? file.path) &&
      validation?.candidates.some(
        (name) => !/\.dtd$/i.test(name) || choice !== undefined || summary?.valid === undefined,
      ),
  );
  const phase = useStore((state) => state.view.phase);
  const isWellFormed = useStore((state) => state.summary?.wellFormed);
  const canCreate = useStore(hasGrammars);
  if (!validation || !isNeeded) return null;
  const { phases, ruleSets } = validation;
  return (
    <Menu className="schema-menu" label={<span>Schema{isWellFormed && `: ${validation.against || 'none'}`}</span>}>
      <Heading>Validate against</Heading>
      <Choice
        value={choice}
        choices={[
          [undefined, 'The schemas that fit'],
          ...validation.candidates.map((name) => [name, name] as const),
          ['', 'No schema'],
        ]}
        onChange={(schema) => setView(session, { schema })}
      />
      {phases.length > 0 && (
        <>
          <Divider />
          <Heading>Phase of the rules</Heading>
          <Choice
            value={phase === '#ALL' || phases.includes(phase!) ? phase : undefined}
            choices={[[undefined, 'The default'], ['#ALL', 'All rules'], ...phases.map((id) => [id, id] as const)]}
            onChange={(chosen) => setView(session, { phase: chosen })}
          />
        </>
      )}
      {(ruleSets.length > 0 || canCreate) && <Divider />}
      {ruleSets.map((path) => (
        <Item
          key={path}
          hint={ruleSets.length > 1 ? path : undefined}
          onSelect={() => downloadRuleReport(session, path)}
        >
          Download the report (SVRL)
        </Item>
      ))}
      {canCreate && <Item onSelect={() => openDialog(session, { name: 'sample' })}>New from schema…</Item>}
    </Menu>
  );
}
