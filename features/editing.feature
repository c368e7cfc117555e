Feature: Edits flow both ways

  Background:
    Given a wiki "Notes" that opens on "Plan" saying "one\n\ntwo\n\nthree"
    And Rockpool is open on "Notes"

  Scenario: A note typed in the view lands on disk
    When I run the command "New note"
    And I title the draft "Idea"
    And I type "A thought" at the end of the draft
    And I save the draft
    Then the files in "Notes" that contain "A thought" are "tiddlers/Idea.tid"

  Scenario: Changes made outside appear in the open note
    When another program replaces "two" with "deux" in "Notes/tiddlers/Plan.tid"
    Then the note "Plan" shows "deux"
    When another program deletes "Notes/tiddlers/Plan.tid"
    Then the note "Plan" is missing
    When another program writes "In a new folder" to "elsewhere/text.md"
    And another program writes "title: Plan\ntype: text/markdown" to "elsewhere/text.md.meta"
    And another program moves "elsewhere" to "Notes/tiddlers/moved in"
    Then the note "Plan" shows "In a new folder"
    When another program writes "title: Plan\ntype: text/markdown\ntags: Later" to "Notes/tiddlers/moved in/text.md.meta"
    Then the note "Plan" shows "Later"

  Scenario: Two windows stay in step
    When I run the command "Open in a new window"
    And I go to the extra window
    And I edit the note "Plan"
    And I write "from the second window" in the draft
    And I save the draft
    And I go to the main window
    Then the note "Plan" shows "from the second window"
    When I delete the note "Plan"
    And I go to the extra window
    Then the note "Plan" is missing

  Scenario: Typing through many autosaves never loses a character
    When I edit the note "Plan"
    And I type until the draft in "Notes" has been saved 15 times
    And I save the draft
    Then the text in "Notes/tiddlers/Plan.tid" is all that I typed
    And no file in "Notes" contains "draft.of"

  Scenario: A draft that is changed outside shows the change under the caret
    When I edit the note "Plan"
    And I type " four" at the end of the draft
    Then the files in "Notes" that contain "three four" are "tiddlers/Draft of 'Plan'.tid"
    When another program replaces "one" with "zero and one" in "Notes/tiddlers/Draft of 'Plan'.tid"
    Then the draft says "zero and one\n\ntwo\n\nthree four"
    When I go on typing " five"
    Then the draft says "zero and one\n\ntwo\n\nthree four five"

  @both
  Scenario: What is typed straight after the palette's shortcut goes to the palette, and not into the draft
    When I edit the note "Plan"
    And I write "mine" in the draft
    And I press "ControlOrMeta+K"
    And I type "prefer"
    Then the field "Search" holds "prefer"
    When I press "Escape"
    Then the draft has the keyboard
    When I type " too"
    Then the draft says "mine too"

  @browser
  Scenario: A page says that Rockpool has quit
    When I run the command "Quit Rockpool"
    Then I see "Rockpool has quit"
    And Rockpool ends

  @both
  Scenario: Quitting saves what was just typed
    When I edit the note "Plan"
    And I type " last words" at the end of the draft
    And I quit Rockpool
    Then the files in "Notes" that contain "last words" are "tiddlers/Draft of 'Plan'.tid"
