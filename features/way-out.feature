Feature: There is always a way out

  Scenario: A page in an endless loop is reloaded, and the draft is still there
    Given a wiki "Notes" that opens on "Plan" saying "before"
    And Rockpool is open on "Notes"
    When I edit the note "Plan"
    And I write "typed in time" in the draft
    Then the files in "Notes" that contain "typed in time" are "tiddlers/Draft of 'Plan'.tid"
    When the wiki's page falls into an endless loop
    Then I see "This wiki is not answering"
    When I click "Reload"
    Then I see "the last moments of typing may be lost"
    When I click "Go on"
    Then I do not see "This wiki is not answering"
    When I click "Draft of 'Plan'" among the drafts
    Then the draft says "typed in time"

  Scenario: Safe mode opens a wiki in which everything hangs, and the culprits are mended there
    Given a wiki "Notes" that opens on "Plan" saying "the plan"
    And "Notes" hangs in every way that a wiki can
    When I start Rockpool on "Notes"
    And I open the menu of "Notes"
    And I click "Open in safe mode"
    Then I see "Safe mode: this wiki’s plugins"
    And safe mode lists all that hangs
    When I click "Endless" in the wiki
    Then the note "Endless" shows "<$list filter="
    And no byte in "Notes" has changed
    When I click "$:/core/ui/PageTemplate" in the wiki
    And I edit the note "$:/core/ui/PageTemplate"
    And I type " mended" at the end of the draft
    And I save the draft
    Then the file "Notes/tiddlers/page.tid" contains "/> mended"
    When I click "$:/plugins/test/folder" in the wiki
    And I click "disable" in the wiki
    Then the files in "Notes" that contain "title: $:/config/Plugins/Disabled/$:/plugins/test/folder" are "tiddlers/$__config_Plugins_Disabled_$__plugins_test_folder.tid"

  @errors
  Scenario: A wiki whose page cannot start names the module, and opens once safe mode has removed the cause
    Given a wiki "Notes" that opens on "Plan" saying "the ''plan''"
    And the file "Notes/tiddlers/broken.tid" holds:
      """
      title: $:/broken.js
      type: application/javascript
      module-type: indexer

      if ($tw.browser) exports.Broken = function () { throw new Error("out of order"); };
      """
    When I start Rockpool on "Notes"
    Then I see "The error was: $:/broken.js: out of order"
    When I click "Safe mode"
    And I click "$:/broken.js" in the wiki
    And I delete the note "$:/broken.js"
    Then "Notes/tiddlers/broken.tid" does not exist
    When I click "Leave safe mode"
    Then the note "Plan" shows "the plan"
    And I do not see "Safe mode"

  @errors
  Scenario: Modules that fail are named and passed over, and one that needs the page runs there
    Given a wiki "Notes" that opens on "Plan" saying "{{$:/temp/where}}"
    And these files:
      | Notes/tiddlers/page.tid   | title: $:/page.js\ntype: application/javascript\nmodule-type: startup\n\nexports.startup = () => $tw.wiki.addTiddler({ title: "$:/temp/where", text: "ran in " + document.body.nodeName }); |
      | Notes/tiddlers/broken.tid | title: $:/broken.js\ntype: application/javascript\nmodule-type: startup\n\nexports.platforms = ["browser"]; exports.startup = () => { throw new Error("out of order"); }; |
    When I start Rockpool on "Notes"
    Then the note "Plan" shows "ran in BODY"
    And I see "The code in $:/broken.js failed (out of order)"
    When I click "1 problem"
    Then I see "The code in $:/page.js failed outside the wiki’s page (document is not defined)"
    And the "module-problems" screen is accessible

  @errors
  Scenario: A damaged state.db is set aside, and the trash is saved from it
    Given a wiki "Notes" that opens on "Plan" saying "the plan"
    And Rockpool is open on "Notes"
    When I delete the note "Plan"
    Then "Notes/tiddlers/Plan.tid" does not exist
    When I quit Rockpool
    And each wiki's state.db is "without its first page"
    And I start Rockpool
    Then I see "Notes in the trash that were saved from it: 1"
    When I click "Trash"
    Then I see "the plan"
    And the "salvaged" screen is accessible

  @desktop @errors
  Scenario: A page that keeps crashing is given up on, until the user reloads it
    Given a wiki "Notes" that opens on "Plan" saying "here again"
    And Rockpool is open on "Notes"
    When the wiki's page crashes 4 times
    Then I see "Its page keeps crashing"
    When I click "Reload"
    Then the note "Plan" shows "here again"

  Scenario: The first launch tells one thing at a time
    Given a wiki "Notes" that opens on "Plan" saying "the plan"
    And Rockpool is open on "Notes"
    Then the only banner says "has no backups"
    When I click "No, thanks"
    Then the only banner says "Privacy"
    When I run rockpool with "rockpool://Nowhere/"
    Then the only banner says "Nowhere"

  @browser
  Scenario: A page that hangs in its raw markup is noticed too
    Given a wiki "Notes" that opens on "Plan" saying "the plan"
    And these files:
      | Notes/tiddlers/raw.tid | title: Raw\ntags: $:/tags/RawMarkup\n\n<script>for (;;);</script> |
    When I start Rockpool on "Notes"
    Then I see "This wiki is not answering"
    When I click "Safe mode"
    And I click "Plan" in the wiki
    Then the note "Plan" shows "the plan"
