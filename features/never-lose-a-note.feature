Feature: Never lose a note

  Background:
    Given a wiki "Notes" that opens on "Plan" saying "one\n\ntwo\n\nthree"
    And Rockpool is open on "Notes"

  Scenario: An edit made outside while the draft is open is merged when the draft is saved
    When I edit the note "Plan"
    And I type " mine" at the end of the draft
    And another program replaces "one" with "one theirs" in "Notes/tiddlers/Plan.tid"
    And I save the draft
    Then the file "Notes/tiddlers/Plan.tid" contains "one theirs\n\ntwo\n\nthree mine"
    And the note "Plan" shows "one theirs"

  Scenario: The merge also holds across a crash and a rename
    When I edit the note "Plan"
    And I type " mine" at the end of the draft
    Then the files in "Notes" that contain "three mine" are "tiddlers/Draft of 'Plan'.tid"
    When Rockpool is killed
    And another program replaces "one" with "one theirs" in "Notes/tiddlers/Plan.tid"
    And I start Rockpool
    And I edit the note "Plan"
    And I title the draft "Roadmap"
    And I save the draft
    Then the files in "Notes" that contain "one theirs\n\ntwo\n\nthree mine" are "tiddlers/Roadmap.tid"
    And "Notes/tiddlers/Plan.tid" does not exist

  @system
  Scenario Outline: A conflict is shown side by side, and settled with <choice>
    Given I am watching for notifications
    When I edit the note "Plan"
    And I write "one\n\nmy two\n\nthree" in the draft
    And another program replaces "two" with "their two" in "Notes/tiddlers/Plan.tid"
    And I save the draft
    Then the note "Plan" shows "This note was changed in two places"
    And the rail shows "Notes, 1 conflict"
    And the notifications so far are "“Plan” was changed in two places"
    When <opening>
    Then I see "my two"
    And I see "their two"
    When I click "<choice>"
    Then I see "No conflicts"
    And the files in "Notes" that contain "two" are "tiddlers/Plan.tid"
    And the file "Notes/tiddlers/Plan.tid" contains "<kept>"

    Examples:
      | opening                       | choice      | kept      |
      | I click "Compare" in the wiki | Keep mine   | my two    |
      | I click the last notification | Keep theirs | their two |

  Scenario: A conflict is settled by editing
    When I edit the note "Plan"
    And I write "one\n\nmy two\n\nthree" in the draft
    And another program replaces "two" with "their two" in "Notes/tiddlers/Plan.tid"
    And I save the draft
    And I click "1 conflict"
    And I click "Edit"
    Then the field "The text to keep" holds "one\n\nmy / their two\n\nthree"
    And the "conflict" screen is accessible
    When I fill "The text to keep" with "our two"
    And I click "Keep this text"
    Then the files in "Notes" that contain "two" are "tiddlers/Plan.tid"
    And the file "Notes/tiddlers/Plan.tid" contains "\n\nour two"

  Scenario: A private note, its draft and its attachment go to the sub-wiki
    When I click "Add a workspace"
    And I click "Sub-wiki"
    And I fill "Folder" with "{root}/Private"
    And I fill "Tags" with "Secret"
    Then the "add-sub-wiki" screen is accessible
    When I click "Add a sub-wiki"
    Then I do not see "Main wiki"
    When I import a large picture named "scan.png"
    Then "Notes/files/scan.png" exists
    When I edit the note "Plan"
    And I tag the draft "Secret"
    And I write "my diary [img[scan.png]]" in the draft
    Then the files in "Private" that contain "my diary" are "Draft of 'Plan'.tid"
    And no file in "Notes" contains "my diary"
    When I save the draft
    Then the files in "Private" that contain "my diary" are "Plan.tid"
    And "Notes/tiddlers/Plan.tid" does not exist
    And "Private/files/scan.png" exists
    And "Notes/files/scan.png" does not exist
    And the note "Plan" shows 1 loaded picture

  Scenario: Changing a sub-wiki's rules moves the notes that they claim
    When I run the command "Sub-wikis"
    And I go to the preferences window
    And I click "Add a sub-wiki"
    And I fill "Folder" with "{root}/Private"
    And I click "Add a sub-wiki"
    Then I see "0 notes moved."
    When I click "Edit the rules"
    And I fill "Filter" with "[prefix[Pl]]"
    And I click "Save"
    Then I see "1 note moved."
    And the files in "Private" that contain "three" are "Plan.tid"
    And the "workspace-settings" screen is accessible
    When I click "Unlink"
    And I click "Unlink"
    And I go to the main window
    Then the note "Plan" is missing
    And "Private/Plan.tid" exists

  Scenario: A deleted note comes back from the trash
    When I delete the note "Plan"
    Then "Notes/tiddlers/Plan.tid" does not exist
    When I click "Trash"
    Then I see "restored for 30 days"
    And the "trash" screen is accessible
    When I click "Restore “Plan”"
    Then the note "Plan" shows "three"
    And the file "Notes/tiddlers/Plan.tid" contains "three"

  @desktop
  Scenario: An outside change to a draft outlasts the next key in CodeMirror, and the caret stays
    Given "Notes" uses the plugins "tiddlywiki/codemirror"
    When I quit Rockpool
    And I start Rockpool
    Then the note "Plan" shows "three"
    When I click "Edit this tiddler" in the wiki
    And I click into the draft
    And I type, without a pause, "{Control+End}{ArrowUp}{ArrowUp} mine"
    Then the file "Notes/tiddlers/Draft of 'Plan'.tid" contains "two mine"
    When another program replaces "one" with "one theirs" in "Notes/tiddlers/Draft of 'Plan'.tid"
    Then the note "Draft of 'Plan'" shows "one theirs"
    When I type "!"
    Then the file "Notes/tiddlers/Draft of 'Plan'.tid" contains "one theirs\n\ntwo mine!\n\nthree"

  Scenario: Pasted pictures, small and large, each keep their own note
    When I edit the note "Plan"
    And I paste pictures "10" pixels wide into the draft, and import them
    And I paste pictures "20 600 610" pixels wide into the draft, and import them
    And I save the draft
    Then the note "Plan" shows pictures "10 20 600 610" pixels wide

  Scenario: While the folder is away, edits wait, also across a restart
    When another program moves "Notes" to "Unplugged"
    Then I see "The folder {root}/Notes is not there"
    When I edit the note "Plan"
    And I write "written in the dark" in the draft
    And I save the draft
    And I run the command "Show problems"
    Then I see "These edits are not in the wiki’s folder yet"
    And the "problems" screen is accessible
    And "Notes" does not exist
    When I quit Rockpool
    And another program moves "Unplugged" to "Notes"
    And I start Rockpool
    Then the note "Plan" shows "written in the dark"
    And the files in "Notes" that contain "written in the dark" are "tiddlers/Plan.tid"

  Scenario: A file that cannot be read is listed with its cause
    When another program writes '[{"title": "Cut off' to "Notes/tiddlers/list.json"
    And I click "1 problem"
    Then I see "{root}/Notes/tiddlers/list.json is not valid JSON"
