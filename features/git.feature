Feature: Backup, sync and history

  Scenario: One note is edited on two devices, a real conflict is settled, and an old version is restored
    Given a wiki "Notes" that opens on "Plan" saying "one\n\ntwo\n\nthree"
    And "Notes" shares a git remote with the device "Laptop"
    And Rockpool is open on "Notes"
    And the first sync is over
    When another program replaces "one" with "one from the laptop" in "Laptop/tiddlers/Plan.tid"
    And the device "Laptop" runs rockpool sync
    And I edit the note "Plan"
    And I type " from here" at the end of the draft
    And I save the draft
    Then the sync state is "Changed"
    When I run the command "Sync now"
    Then the note "Plan" shows "one from the laptop"
    And the note "Plan" shows "three from here"
    And the sync state is "Synced"

    When the device "Laptop" runs rockpool sync
    And I edit the note "Plan"
    And I write "one from the laptop, edited\n\nmy two\n\nthree from the desk" in the draft
    And I save the draft
    And another program writes "port=1" to "Notes/settings.ini"
    And I run the command "Sync now"
    Then the sync state is "Synced"
    When another program replaces "two" with "their two" in "Laptop/tiddlers/Plan.tid"
    And another program replaces "from here" with "from the train" in "Laptop/tiddlers/Plan.tid"
    And another program writes "port=2" to "Laptop/settings.ini"
    And the device "Laptop" runs rockpool sync
    And I run the command "Sync now"
    Then the sync state is "Changed in two places"
    When I click "2 conflicts"
    Then I see "This device"
    When I pick the version "their two"
    And I pick the version "three from the desk"
    Then the "conflict-places" screen is accessible
    When I click "Keep what I picked"
    Then I see "The file “settings.ini” was changed on two devices"
    And the "conflict-file" screen is accessible
    When I click "Keep mine"
    Then I see "No conflicts"
    And the files in "Notes" that contain "port=" are "settings.ini"
    And the file "Notes/settings.ini" contains "port=1"
    When I click "Close"
    Then the file "Notes/tiddlers/Plan.tid" contains "one from the laptop, edited\n\ntheir two\n\nthree from the desk"

    When I choose "Versions" in the menu of the note "Plan"
    And I pick the oldest version
    Then the "note-history" screen is accessible
    When I click "Restore this version"
    Then the file "Notes/tiddlers/Plan.tid" contains "one\n\ntwo\n\nthree"
    And I do not see "Restore this version"
    When I run the command "Sync now"
    Then the sync state is "Synced"
    When the device "Laptop" runs rockpool sync
    Then the files in "Laptop/tiddlers" that contain "two" are "Plan.tid"
    And the file "Laptop/tiddlers/Plan.tid" contains "one\n\ntwo\n\nthree"
    When I run the command "History"
    Then I see "Restore Plan"
    And I see "their two"
    And the "history" screen is accessible
    When the window measures 420 by 700
    Then the "history-narrow" screen is accessible

  Scenario: A folder is offered backups, gets a remote, and has its refused token replaced
    Given a wiki "Notes" that opens on "Plan" saying "one"
    And a git server whose token is "good-token"
    And Rockpool is open on "Notes"
    Then the sync state is "No backups"
    And the "backup-offer" screen is accessible
    And "Notes/.git" does not exist
    When I click "Start backups"
    Then the sync state is "Backed up"
    When I click "Backed up"
    And I enter the git server’s address
    And I set "Access token" to "bad-token"
    And I see "Forget"
    And I click "Sync now"
    Then I see "refused the access token"
    And the "sync-failed" screen is accessible
    When I set "Access token" to "good-token"
    Then I do not see "refused the access token"
    When I click "Sync now"
    Then I see "Last synced"
    When the window measures 420 by 700
    Then the "sync-narrow" screen is accessible
    And no file in "Notes" contains "-token"

  @errors
  Scenario: A workspace is added by cloning, and its code runs only when trusted
    Given a wiki "Notes" that opens on "Plan" saying "from the server"
    And these files:
      | Notes/tiddlers/code.tid | title: $:/code.js\nmodule-type: library\ntype: application/javascript\n\nexports.x = 1; |
    And a git server whose token is "good-token"
    And the git server holds "Notes"
    When I start Rockpool
    And I click "Add a workspace"
    And I click "From git"
    And I enter the git server’s address
    Then I see "asks for a login"
    When I fill "Access token" with "good-token"
    Then the "clone" screen is accessible
    When I click "Clone"
    Then I see "Remove the workspace"
    When I click "Trust it and open"
    Then the note "Plan" shows "from the server"
    When I run the command "Sync now"
    Then the sync state is "Synced"
