Feature: A long list is drawn as far as it is needed

  Scenario: Find in page sees the items that were not drawn yet
    Given a wiki "Big" that opens on "Plan" saying "<<list-links '[tag[Old]nsort[]]'>>"
    And "Big" has 900 more notes tagged "Old"
    And Rockpool is open on "Big"
    Then the note "Plan" shows "500 / 900"
    When I press "ControlOrMeta+F"
    And I fill "Find in page" with "Note 899"
    Then I see "1 of 1"
    And the note "Plan" shows "Note 900"
