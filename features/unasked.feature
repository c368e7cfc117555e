Feature: Nothing is sent or run unasked

  Scenario: An address in the folder, and the code that a sync with it brings, each wait for a yes
    Given a wiki "Notes" that opens on "Plan" saying "It is <<tide>> tide."
    And these files:
      | Notes/tiddlers/tide.tid | title: $:/tide.js\nmodule-type: macro\ntype: application/javascript\n\nexports.name = "tide";\nexports.params = [];\nexports.run = () => "low"; |
    And "Notes" shares a git remote with the device "Laptop"
    And only a file in "Notes" names that remote
    And these files:
      | Laptop/plugins/clock/plugin.info | {"title": "$:/plugins/clock"} |
      | Laptop/plugins/clock/clock.tid   | title: $:/plugins/clock/start.js\nmodule-type: library\ntype: application/javascript\n\nexports.hour = 1; |
    And another program replaces "low" with "high" in "Laptop/tiddlers/tide.tid"
    And another program replaces "tide." with "tide today." in "Laptop/tiddlers/Plan.tid"
    And the device "Laptop" runs rockpool sync
    And Rockpool is open on "Notes"
    Then I see "Rockpool has not contacted it"
    And the "remote-question" screen is accessible
    When I click "Sync with it"
    Then I see "stays off until you allow it: $:/tide.js, $:/plugins/clock"
    And the "code-question" screen is accessible
    When I click "Keep it off"
    And I run the command "Reload the wiki"
    Then the note "Plan" shows "It is low tide today."
    When I click "Code is off"
    And I tick the code "$:/tide.js" and open its changes
    Then I see "high"
    And the "code-review" screen is accessible
    When I click "Allow and reload"
    Then the note "Plan" shows "It is high tide today."
    And I see "Code is off"
