import type { ReadonlySignal } from '@preact/signals-core';
import type { Prompt, PromptState } from '../interaction/prompt';
import type { Toolbox } from '../interaction/toolbox';
import { LONGEST_NAME } from '../review/values';
import { ICONS } from '../ui/icons';
import type { Panel, Row } from '../ui/panel';
import type { ToolDefinition } from './feature-ui';

export function promptRow(prompt: Prompt, { question, text, problem }: PromptState): Row {
  const { label, example, picture, longest = LONGEST_NAME } = question;
  return {
    kind: 'entry',
    keys: question.keys === 'text' ? 'line' : question.keys,
    label,
    example,
    picture,
    longest,
    problem,
    value: text,
    write: (typed) => prompt.write(typed),
    submit: { label: 'Apply', icon: ICONS.confirm, run: () => prompt.submit() },
    cancel: { label: 'Cancel', icon: ICONS.close, run: () => prompt.cancel() },
  };
}

/** Shows the prompt that is open, or else the options of the tool in use. */
export function toolOptionsPanel(toolbox: Toolbox, tools: ReadonlySignal<readonly ToolDefinition[]>): Panel {
  const { prompt } = toolbox.workspace;
  return {
    title: 'Tool options',
    icon: ICONS.tools,
    rows() {
      if (prompt.state.value) return [promptRow(prompt, prompt.state.value)];
      return tools.value.find(({ name }) => name === toolbox.toolName.value)?.options?.() ?? [];
    },
  };
}
