Feature: Search

  Scenario: The palette finds a note in a workspace that is not running, and opens it
    Given a wiki "Home" that opens on "Plan" saying "a café on the corner"
    And a wiki "Work" that opens on "Tasks" saying "at work"
    And Rockpool is open on "Work"
    And I have also opened "Home"
    When I quit Rockpool
    And another program writes "title: Cafés of 北京\n\nwritten while it was closed" to "Work/tiddlers/new.tid"
    And I start Rockpool
    And I click into the note "Plan"
    And I press "ControlOrMeta+K"
    And I fill "Search" with "cafe"
    Then I see "a café on the corner"
    And I see "written while it was closed"
    And the "search" screen is accessible
    When I fill "Search" with "北京"
    Then I do not see "a café on the corner"
    When I press "Enter"
    Then the note "Cafés of 北京" shows "written while it was closed"
    And the window is titled "Work – Rockpool"
