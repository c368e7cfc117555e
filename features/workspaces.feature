Feature: Workspaces

  Background:
    Given a wiki "Home" that opens on "Plan" saying "at home"
    And a wiki "Work" that opens on "Tasks" saying "at work"
    And Rockpool is open on "Home"

  @browser
  Scenario: Adding a new wiki and an existing folder
    When I click "Add a workspace"
    And I fill "Name" with "Trip: 2027"
    Then the "add-workspace" screen is accessible
    When I click "Create"
    Then the note "Welcome" shows "This is your wiki"
    And "data/wikis/Trip 2027/tiddlywiki.info" exists
    When I click "Add a workspace"
    And I click "Existing folder"
    And I set "Wiki folder" to "{root}"
    Then I see "{root} is not a wiki folder"
    When I click "Browse…"
    And I click "Wiki Work"
    Then the "folder-picker" screen is accessible
    When I click "Choose this folder"
    And I click "Open"
    Then the note "Tasks" shows "at work"
    And the rail shows "Home | Trip: 2027 | Work"

  Scenario: A name, an icon and the last workspace are kept
    Given I have also opened "Work"
    When I open the menu of "Work"
    Then the "rail-menu" screen is accessible
    When I click "Rename…"
    And I set "Name" to "Office"
    Then the window is titled "Office – Rockpool"
    When I open the preferences at "Office"
    And I set "Icon" to "🐚"
    Then the icon of "Office" is "🐚"
    When I quit Rockpool
    And I start Rockpool
    Then the note "Tasks" shows "at work"
    And the icon of "Office" is "🐚"

  @system
  Scenario: Removing forgets a workspace, and trashing its folder takes a second yes
    Given I have also opened "Work"
    When I run the command "Remove the workspace"
    And I click "Remove"
    Then the rail shows "Home"
    And the note "Plan" shows "at home"
    And "Work/tiddlers/Tasks.tid" exists
    When I run the command "Remove the workspace"
    And I click "Also move the folder to the trash"
    And I click "Remove"
    Then I see "Move the folder to the trash?"
    And "Home/tiddlers/Plan.tid" exists
    When I click "Move to the trash"
    Then I see "No workspace yet"
    And "Home" does not exist
    And the "no-workspace" screen is accessible

  Scenario: A read-only workspace takes no edit, and still follows its folder
    When I open the preferences at "Home"
    And I click "Read-only"
    And I go to the main window
    Then the note "Plan" cannot be edited
    When a plugin in the view runs:
      """
      $tw.wiki.addTiddler({ title: 'Slipped in', text: 'slipped in' });
      """
    Then I see "“Home” is read-only"
    And no file in "Home" contains "slipped in"
    When another program replaces "at home" with "still live" in "Home/tiddlers/Plan.tid"
    Then the note "Plan" shows "still live"
    When I run the command "Reload the wiki"
    Then I see "“Home” has edits that are not saved"
    When I go to the preferences window
    And I click "Read-only"
    Then the files in "Home" that contain "slipped in" are "tiddlers/Slipped in.tid"

  Scenario: An unused workspace hibernates, and wakes on a click
    Given I have also opened "Work"
    When I open the preferences at "Home"
    And I click "Hibernate when unused"
    And I go to the main window
    Then the rail shows "Home, hibernating | Work"
    When another program replaces "at home" with "while asleep" in "Home/tiddlers/Plan.tid"
    And I switch to "Home"
    Then the note "Plan" shows "while asleep"
    And the rail shows "Home | Work"

  Scenario: The HTTP API is turned on for one workspace
    When I open the preferences at "Home"
    And I set "Port" to "0"
    And I click "Serve the HTTP API"
    And I click "Make a token"
    Then a program can read "Plan" by the HTTP API with the new token, and not without
    When I click "Serve the HTTP API"
    Then I see "Not listening."

  Scenario: A TidGi user's workspaces and groups come over in one step
    Given a wiki "Study" that opens on "Secret plan" saying "in the main folder"
    And these files:
      | Diary/Secret.tid        | title: Secret\ntags: Private\n\nin the sub-wiki                  |
      | Diary/tidgi.config.json | {"isSubWiki": true, "mainWikiID": "Ab12", "tagName": "Private"} |
    And the file "config/TidGi/settings/settings.json" holds:
      """
      {
        "workspaces": {
          "help": { "name": "Help", "order": 0 },
          "Cd34": { "name": "Job", "wikiFolderLocation": "{root}/Work", "order": 2, "groupId": "g" },
          "Ab12": { "name": "School", "wikiFolderLocation": "{root}/Study", "order": 1, "groupId": "g" },
          "Ef56": { "name": "Diary", "wikiFolderLocation": "{root}/Diary", "order": 3 },
          "Gh78": { "name": "Lost", "wikiFolderLocation": "{root}/Lost", "order": 4 }
        },
        "workspaceGroups": { "g": { "name": "Busy", "order": 1, "collapsed": false } }
      }
      """
    When I click "Add a workspace"
    And I click "From TidGi"
    And I click "Import"
    Then I see "Workspaces: 2. Sub-wikis: 1. Groups: 1."
    And I see "The folder {root}/Lost does not exist"
    When I click "Close"
    Then the rail shows "Home | Busy (School | Job)"
    When I run rockpool with "rockpool://aB12/#Secret"
    Then the note "Secret" shows "in the sub-wiki"
