Feature: The app around the wikis

  Background:
    Given a wiki "Home" that opens on "Plan" saying "Pear, plum and ''pe''ar"
    And a wiki "My Work" that opens on "Tasks" saying "at work"
    And these files:
      | Home/tiddlers/Later.tid | title: Später (maybe)\n\nfound by link |
    And Rockpool is open on "Home"

  @both
  Scenario: The mini window follows the main window, or stays where it is told
    Given I have also opened "My Work"
    When I press "ControlOrMeta+Shift+M"
    And I go to the mini window
    And the window measures 420 by 640
    Then the note "Tasks" shows "at work"
    And the "mini" screen is accessible
    When I switch to "Home"
    Then the note "Plan" shows "plum"
    When I open the preferences at "Mini window"
    And I choose "My Work" for "The mini window shows"
    And I click "Show the sidebar"
    And I go to the mini window
    Then the note "Tasks" shows "at work"
    And I see "Home"
    And the "mini-sidebar" screen is accessible
    When I go to the main window
    And I press "ControlOrMeta+Shift+M"
    Then the mini window is gone

  @both
  Scenario: Quick capture makes a note
    When I press "ControlOrMeta+Shift+Space"
    And I go to the capture window
    And the window measures 520 by 240
    Then the "capture" screen is accessible
    When I type "Call the vet"
    And I press "Shift+Enter"
    And I type "about the cat"
    And I press "Enter", which closes the window
    Then the capture window is gone
    And the file "Home/tiddlers/Call the vet.tid" contains "tags: Inbox\ntitle: Call the vet\n\nabout the cat"

  Scenario: A copied link leads back to its note, also on a cold start
    When I run rockpool with "rockpool://w/home/#:Sp%C3%A4ter%20(maybe)"
    Then the note "Später (maybe)" shows "found by link"
    When I choose "Copy link" in the menu of the note "Später (maybe)"
    Then the clipboard holds a link like "rockpool://w[0-9a-f]+/#Sp%C3%A4ter%20%28maybe%29"
    Given I have also opened "My Work"
    When I follow that link
    Then the window is titled "Home – Rockpool"
    When I switch to "My Work"
    And I quit Rockpool
    And Rockpool is open on "rockpool://Home/#Sp%C3%A4ter%20(maybe)"
    Then the note "Später (maybe)" shows "found by link"

  Scenario: Links to preferences, to nowhere, and from TidGi
    When I run rockpool with "rockpool://Nowhere/"
    Then the command fails, saying "There is no workspace “Nowhere”"
    And I see "There is no workspace “Nowhere”"
    When I run rockpool with "tidgi://Home/#Sp%C3%A4ter%20(maybe)"
    Then the command fails, saying "tidgi://"
    When I run rockpool with "rockpool://Home/preferences/http-api"
    And I go to the preferences window
    Then I see "Home › HTTP API"
    When I run rockpool with "rockpool://preferences/general"
    And I click "Open tidgi:// links"
    And I run rockpool with "tidgi://Home/#Sp%C3%A4ter%20(maybe)"
    And I go to the main window
    Then the note "Später (maybe)" shows "found by link"

  Scenario: The palette, find and zoom work while the wiki has the focus
    When I click into the note "Plan"
    And I press "ControlOrMeta+F"
    And I fill "Find in page" with "pear"
    Then I see "1 of 2"
    And the wiki marks 2 places
    When I press "Enter"
    Then I see "2 of 2"
    When I press "Escape"
    Then the wiki marks 0 places
    When I press "ControlOrMeta+F"
    Then the "find" screen is accessible
    When I edit the note "Plan"
    And I type "!" at the end of the draft
    # Nothing is clicked after this: Playwright misplaces clicks in a zoomed frame.
    And I run the command "Zoom in"
    Then the wiki is zoomed to 1.1
    When I press "ControlOrMeta+K"
    Then I see "Previous workspace"
    And the "palette" screen is accessible

  Scenario: Preferences apply at once in every window, and can be searched
    When I open the preferences at "General"
    And I choose "Dark" for "Theme"
    Then the window is dark
    When I fill "Search" with "quiet"
    Then I see "Quiet hours"
    And I do not see "Start at login"
    When I click "Shortcuts"
    And I click "Command palette: Ctrl+K"
    And I press "Control+F"
    Then I see "“Find in page” has these keys."
    When I press "Control+J"
    Then I see "Ctrl+J"
    When I click "General"
    And I choose "Français" for "Language"
    And I go to the main window
    Then the window is dark
    And the wiki is dark
    And I see "Corbeille"
    When I click into the note "Plan"
    And I press "Control+J"
    Then I see "Nouvelle note"

  @system
  Scenario: Paused notifications stay quiet
    Given I am watching for notifications
    When I open the preferences at "Notifications"
    And I click "1 hour"
    Then I see "Paused until"
    When another program writes "title: Plan (conflict 1)\nconflict-of: Plan\n\nfirst" to "Home/tiddlers/first.tid"
    Then the rail shows "Home, 1 conflict"
    When I click "Resume"
    Then I see "1 hour"
    When another program writes "title: Other (conflict 1)\nconflict-of: Other\n\nsecond" to "Home/tiddlers/second.tid"
    Then the notifications so far are "“Other” was changed in two places"

  Scenario: Damaged settings are recovered from their backup
    Given I have also opened "My Work"
    When I quit Rockpool
    And another program writes "not a database any more" to "data/rockpool.db"
    And I start Rockpool
    Then the rail shows "Home | My Work"
    And I see "was damaged"
