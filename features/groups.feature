Feature: Groups in the rail

  Background:
    Given a wiki "A" that opens on "Note" saying "a"
    And a wiki "B" that opens on "Note" saying "b"
    And a wiki "C" that opens on "Note" saying "c"
    And Rockpool is open on "A"
    And I have also opened "B"
    And I have also opened "C"

  Scenario: Dragging orders and groups workspaces
    When I drag "C" to the top of "A", which shows "before"
    Then the rail shows "C | A | B"
    When I drag "C" to the bottom of "A", which shows "after"
    Then the rail shows "A | C | B"
    When I drag "B" to the middle of "C", which shows "group"
    Then the rail shows "A | Group 1 (C | B)"
    When I drag "A" to the middle of "Group 1", which shows "join"
    Then the rail shows "Group 1 (C | B | A)"
    When I drag "C" to the middle of "Group 1", which shows "leave"
    Then the rail shows "Group 1 (B | A) | C"
    When I drag "Group 1" to the bottom of "C", which shows "after"
    Then the rail shows "C | Group 1 (B | A)"
    And the "groups" screen is accessible
    When I press "Enter" on "Group 1"
    Then the rail shows "C | Group 1 ()"
    When I quit Rockpool
    And I start Rockpool
    Then the rail shows "C | Group 1 ()"

  Scenario: The keyboard and the preferences do the same
    When I press "Alt+ArrowDown" on "A"
    Then the rail shows "B | A | C"
    When I press "Shift+F10" on "C"
    And I click "New group"
    Then the rail shows "B | A | Group 1 (C)"
    When I press "Alt+ArrowUp" on "Group 1"
    Then the rail shows "B | Group 1 (C) | A"
    When I open the preferences at "Groups"
    And I set "Name of the group" to "Mine"
    And I choose "Mine" for "Group of “B”"
    And I click "Move “B” up"
    Then the rail shows "Mine (B | C) | A"
    And the "preferences-groups" screen is accessible
    When I click "Ungroup"
    Then the rail shows "B | C | A"
