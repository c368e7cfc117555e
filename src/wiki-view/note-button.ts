import type { Fields } from '../domain/fields.ts';
import { RUN_COMMAND, STRINGS } from './view-feature.ts';

/** A button in each note's menu that runs a command, and is labelled by the string of that name. `argument` is wikitext. */
export function noteButton(own: Fields, icon: string, command: string, argument: string): Fields[] {
  const label = `{{${STRINGS}!!${command}}}`;
  const text = `\\whitespace trim
<$button tooltip=${label} aria-label=${label} class=<<tv-config-toolbar-class>>>
<$action-sendmessage $message="${RUN_COMMAND}" $param="${command}" argument=${argument}/>
<%if [<tv-config-toolbar-icons>match[yes]] %>{{${icon}}}<%endif%>
<%if [<tv-config-toolbar-text>match[yes]] %><span class="tc-btn-text"><$text text=${label}/></span><%endif%>
</$button>`;
  const description = `<$text text=${label}/>`;
  return [
    { ...own, tags: '$:/tags/ViewToolbar', caption: `{{${icon}}} ${description}`, description, text },
    { title: `$:/config/ViewToolbarButtons/Visibility/${own.title}`, text: 'hide' },
  ];
}
