import { RUN_COMMAND, STRINGS, type ViewFeature } from '../view-feature.ts';

const BUTTON = '$:/rockpool/buttons/note-history';
const ICON = '{{$:/core/images/timestamp-on}}';
const LABEL = `{{${STRINGS}!!noteHistory}}`;

const BUTTON_TEXT = `\\whitespace trim
<$button tooltip=${LABEL} aria-label=${LABEL} class=<<tv-config-toolbar-class>>>
<$action-sendmessage $message="${RUN_COMMAND}" $param="noteHistory" argument=<<currentTiddler>>/>
<%if [<tv-config-toolbar-icons>match[yes]] %>${ICON}<%endif%>
<%if [<tv-config-toolbar-text>match[yes]] %><span class="tc-btn-text"><$text text=${LABEL}/></span><%endif%>
</$button>`;

/** A button in each note's menu that shows the note's versions. */
export const feature: ViewFeature = {
  shadows: () => [
    {
      title: BUTTON,
      tags: '$:/tags/ViewToolbar',
      'list-after': '$:/core/ui/Buttons/info',
      caption: `${ICON} <$text text=${LABEL}/>`,
      description: `<$text text=${LABEL}/>`,
      text: BUTTON_TEXT,
    },
    { title: `$:/config/ViewToolbarButtons/Visibility/${BUTTON}`, text: 'hide' },
  ],
};
