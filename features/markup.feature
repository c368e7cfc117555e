Feature: Vocabularies, tasks and links to headings

  Scenario: Ticking a task changes that line of its file, also when nested or transcluded
    Given a wiki "Notes" that opens on "Plan" saying "{{Shopping}}\n\n$$$text/markdown\n- [ ] quoted\n$$$"
    And these files:
      | Notes/tiddlywiki.info      | {"plugins": ["tiddlywiki/markdown"], "themes": ["tiddlywiki/vanilla"]} |
      | Notes/tiddlers/Shopping.md | # Shopping\n\n- [ ] fruit\n    * [ ]  pears\n- [x] bread\n             |
    And Rockpool is open on "Notes"
    When I tick the task "pears"
    Then "Notes/tiddlers/Shopping.md" is exactly "# Shopping\n\n- [ ] fruit\n    * [x]  pears\n- [x] bread\n"
    When I press "Space"
    And I tick the task "bread"
    Then "Notes/tiddlers/Shopping.md" is exactly "# Shopping\n\n- [ ] fruit\n    * [ ]  pears\n- [ ] bread\n"
    And the task "quoted" cannot be ticked
    When I open the preferences at "Notes"
    And I click "Read-only"
    And I go to the main window
    Then the note "Plan" cannot be edited
    And the task "pears" cannot be ticked

  Scenario: Links lead to headings
    Given a wiki "Notes" that opens on "Plan" saying "[[back|Trip##Way back]] [[whole|Trip##Tickets]] [[down|##End]] <a href='##Mine'>mine</a>\n\n<div style='height: 3000px'/>\n\n! End\n\n<div style='height: 3000px'/>\n\n<b id='#Mine'>Marked</b>"
    And a long note "Trip" in "Notes" with the headings "End, Tickets, Way back"
    And these files:
      | Notes/tiddlers/Whole.tid | title: Trip##Tickets\n\nA note of its own |
    And Rockpool is open on "Notes"
    When I click "back" in the wiki
    Then "Way back" in the note "Trip" has been scrolled to
    When I click "down" in the wiki
    Then "End" in the note "Plan" has been scrolled to
    When I click "mine" in the wiki
    Then "Marked" in the note "Plan" has been scrolled to
    And the open notes are "Plan, Trip"
    When I click "whole" in the wiki
    Then the note "Trip##Tickets" shows "A note of its own"
    When I run rockpool with "rockpool://Notes/#Trip%23%23end"
    Then "End" in the note "Trip" has been scrolled to

  Scenario: A deep link finds a heading in a large wiki that is still opening
    Given a wiki "Large" that opens on "Plan" saying "first"
    And "Large" has 6000 more notes tagged "Filler"
    And a long note "Zoo" in "Large" with the headings "Apes, Owls, Yaks"
    And a long note "Zoo##Owls" in "Large" with the headings "Barn, Snowy"
    And Rockpool is open on "Large"
    And I quit Rockpool
    When Rockpool is open on "rockpool://Large/#Zoo##Owls##Snowy"
    Then "Snowy" in the note "Zoo##Owls" has been scrolled to
    And the open notes are "Zoo##Owls, Plan"

  Scenario: A note gets a vocabulary from the type menu, and markers from the toolbar
    Given a wiki "Notes" that opens on "Plan" saying "one\ntwo\n\nthree"
    And these files:
      | Notes/tiddlers/mine.tid | title: $:/vocabularies/mine\ntype: application/json\ndescription: My own\n\n{"extends": "markup"} |
    And Rockpool is open on "Notes"
    When I edit the note "Plan"
    And I choose the type "My own"
    And I press "ControlOrMeta+A" in the draft
    And I click the editor button "Add or remove the marker “»”"
    Then the draft says "» one\n» two\n\n» three"
    When I press "Alt+Shift+Digit3" in the draft
    Then the draft says "one\ntwo\n\nthree"
    When I press "Alt+Shift+P" in the draft
    Then the draft says "one\n\ntwo\n\nthree"
    When I type "" at the end of the draft
    And I press "Shift+Enter" in the draft
    And I type "four\n´aside five" at the end of the draft
    And I click the editor button "Show preview pane"
    Then the preview holds "<p>three<br>four</p><aside>five</aside>"
    And the editor has the button "Excise"
    And the "markup-editor" screen is accessible
    When I save the draft
    Then the file "Notes/tiddlers/Plan.tid" contains "type: text/vnd.tiddlywiki; vocab=mine\n\none\n\ntwo\n\nthree \\nfour"
    When another program replaces "markup" with "gone" in "Notes/tiddlers/mine.tid"
    Then the note "Plan" shows "There is no vocabulary “gone”"

  Scenario: New notes get the wiki's default vocabulary, and the editor speaks its language
    Given a wiki "Notes" that opens on "Plan" saying "{{$:/plugins/rockpool/markup/settings}}"
    And these files:
      | Notes/tiddlywiki.info       | {"languages": ["fr-FR"], "themes": ["tiddlywiki/vanilla"]} |
      | Notes/tiddlers/language.tid | title: $:/language\n\n$:/languages/fr-FR                   |
    And Rockpool is open on "Notes"
    When I pick "notes" for "Vocabulaire des nouvelles notes" in the wiki
    And I run the command "New note"
    Then the editor has the button "Insérer un saut de ligne"
    And the draft has the type "text/vnd.tiddlywiki; vocab=notes"
    When I choose the type "Wikitexte avec marqueurs"
    Then the draft has the type "text/vnd.tiddlywiki; vocab=markup"

  Scenario: The starter wiki teaches by example
    When I start Rockpool
    And I click "Links to headings" in the wiki
    And I click "Editor buttons" in the wiki
    And I click "Markdown and tasks" in the wiki
    And I tick the task "Tick one inside it"
    And I click "Markers and line breaks" in the wiki
    Then the note "Markers and line breaks" shows "chosen as its type.\nSo a single line break stays."
    And the "markup-lessons" screen is accessible
    When the window measures 420 by 800
    And I edit the note "Editor buttons"
    Then the editor has the button "Add or remove the marker “´”"
    And the "markup-narrow" screen is accessible

  Scenario: The plugins work in a stock single-file wiki
    Given a wiki "Stock" that opens on "Plan" saying "start"
    And a long note "Trip" in "Stock" with the headings "Tickets, Way back, Home"
    And these files:
      | Stock/tiddlywiki.info    | {"plugins": ["tiddlywiki/markdown"], "themes": ["tiddlywiki/vanilla"]} |
      | Stock/tiddlers/Tasks.tid | title: Tasks\ntype: text/markdown\n\n# Today\n\n- [ ] pack             |
    Then stock TiddlyWiki with the plugins in "Stock" follows addresses to headings and ticks tasks
