@desktop
Feature: No key is dropped or goes astray

  Background:
    Given a wiki "Notes" that opens on "Plan" saying "one three"
    And these files:
      | Notes/tiddlers/Later.tid | title: Later\n\nabout barnacles |

  Scenario: The caret stays in the editor through the palette, the find bar, a dialog and the rail
    Given Rockpool is open on "Notes"
    When I edit the note "Plan"
    And I click into the draft
    And I type, without a pause, "{Control+Home}{ArrowRight}{ArrowRight}{ArrowRight} a{Control+K}lost{Escape}b{Control+F}lost{Escape}c"
    Then the draft says "one abc three"
    When I type, without a pause, "{Control+K}trash{Enter}Plan"
    Then I see "Trash"
    When I type, without a pause, "{Escape}D{Backspace}d"
    Then the draft says "one abcd three"
    When I open the menu of "Notes"
    Then I see "Rename…"
    When I type, without a pause, "{Escape}e"
    Then the draft says "one abcde three"
    When I switch to "Notes"
    And I press "F6"
    Then the keyboard is on "Notes"
    When I type, without a pause, "{F6}f"
    Then the draft says "one abcdef three"
    When I open the preferences at "General"
    And I close the window
    Then the active window is titled "Notes – Rockpool"
    When I type, without a pause, "g{F10}{ArrowRight}"
    Then I see "Select all"
    And the "menu-bar" screen is accessible
    When I type, without a pause, "{Escape}h"
    Then the draft says "one abcdefgh three"
    When I choose "Select all" in the "Edit" menu
    And I choose "Cut" in the "Edit" menu
    Then the draft says ""

  Scenario: What follows a command in the palette reaches what the command opens
    Given Rockpool is open on "Notes"
    When I type, without a pause, "{Control+K}barnacles{Enter}"
    Then the note "Later" shows "about barnacles"
    When I type, without a pause, "{Control+K}new note{Enter}Limpets & co{Control+Enter}"
    Then "Notes/tiddlers/Limpets & co.tid" exists
    When I click "Add a workspace" and at once type "Second"
    Then the field "Name" holds "Second"
    When I press "Escape"
    And I click "Preferences" and at once type "shortcuts"
    And I go to the preferences window
    Then the field "Search" holds "shortcuts"

  Scenario: The first quick capture gets every key, and gives the keyboard back
    Given Rockpool is open on "Notes"
    When I edit the note "Plan"
    And I click into the draft
    And I type, without a pause, "{Control+End}{Control+Shift+Space}Call the Vet{Shift+Enter}about the cat{Enter} four"
    Then the files in "Notes" that contain "about the cat" are "tiddlers/Call the Vet.tid"
    And the draft says "one three four"
    And the capture window is gone
    When I type, without a pause, "{Control+K}quick cap{Enter}half a"
    Then the active window is titled "Quick capture"
    When I press "Escape"
    Then the active window is titled "Notes – Rockpool"
    When I type " five"
    Then the draft says "one three four five"
    When I type, without a pause, "{Control+Shift+Space} thought{Enter}{Control+Shift+Space}and another{Enter} six"
    Then "Notes/tiddlers/half a thought.tid" exists
    And "Notes/tiddlers/and another.tid" exists
    And the draft says "one three four five six"
    When I press "Control+Shift+M"
    And I go to the mini window
    Then the note "Plan" shows "one three"
    When I type, without a pause, "{Control+Shift+M} seven"
    Then the mini window is gone
    When I go to the main window
    Then the draft says "one three four five six seven"

  Scenario: The app's shortcuts win over the editor's, which have other keys
    Given Rockpool is open on "Notes"
    When I edit the note "Plan"
    And I click into the draft
    And I press "Control+Shift+8"
    Then the draft says "* one three"
    When I type, without a pause, "{Control+End} last{Control+Q}"
    Then Rockpool ends
    And the file "Notes/tiddlers/Draft of 'Plan'.tid" contains "\n\n* one three last"
    And no file in "Notes" contains "<<<"

  Scenario: An editor with a search and a history of its own keeps them
    Given "Notes" uses the plugins "tiddlywiki/codemirror tiddlywiki/codemirror-search-replace"
    And Rockpool is open on "Notes"
    When I run the command "New note"
    And I click into the draft
    And I type "undone"
    And I choose "Undo" in the "Edit" menu
    And I type, without a pause, "one two{Control+F}one{Enter}1{Control+Enter}"
    Then the file "Notes/tiddlers/New Tiddler.tid" contains "\n\n1 two"

  Scenario Outline: The caret stays where it is when the page is drawn anew, in <editor>
    Given "Notes" uses the plugins "<plugins>"
    And Rockpool is open on "Notes"
    When I run the command "New note"
    And I click into the draft
    And I type, without a pause, "left right{Control+ArrowLeft}"
    Then the files in "Notes" that contain "left right" are "tiddlers/Draft of 'New Tiddler'.tid"
    When the system turns dark
    Then the wiki is dark
    And the menu bar is dark
    When I type "dark "
    And another program writes "title: $:/palette\n\n$:/palettes/Vanilla" to "Notes/tiddlers/$__palette.tid"
    Then the wiki is light
    When I type, without a pause, "light {Control+Enter}"
    Then the file "Notes/tiddlers/New Tiddler.tid" contains "left dark light right"

    Examples:
      | editor     | plugins               |
      | a text box |                       |
      | CodeMirror | tiddlywiki/codemirror |
