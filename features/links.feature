@desktop
Feature: Every link does something

  Scenario: Attachments open in the system's program, and programs never do
    Given a wiki "Notes" that opens on "Links" saying "[ext[Paper|files/my paper.pdf]] [ext[Beside|./docs/a.txt]] [ext[Gone|files/gone.pdf]] [ext[Disguised|files/run.txt]] [ext[Alias|files/alias.pdf]] [ext[Share|smb://server/a]]"
    And these files:
      | Notes/files/my paper.pdf | %PDF-1.4         |
      | Notes/docs/a.txt         | text             |
      | Notes/files/run.sh       | echo             |
      | Notes/files/run.txt      | #!/bin/sh\necho  |
    And "Notes/files/run.txt" is a program
    And "Notes/files/alias.pdf" is a symbolic link to "Notes/files/run.sh"
    And Rockpool is open on "Notes"
    When I click "Paper" in the wiki
    Then the system has been handed "{root}/Notes/files/my paper.pdf"
    When I click "Gone" in the wiki
    Then I see "{root}/Notes/files/gone.pdf, and there is no such file"
    When I click "Share" in the wiki
    Then I see "“smb://server/a” was not opened"
    When I click "Alias" in the wiki
    Then I see "“run.sh” could run as a program"
    When I click "Disguised" in the wiki
    Then I see "“run.txt” could run as a program"
    When I click "Beside" in the wiki
    Then the system has been handed "{root}/Notes/files/my paper.pdf | {root}/Notes/files | {root}/Notes/files | {root}/Notes/docs/a.txt"
    And the app has 1 window

  Scenario: A scheme is asked about once, until the user takes that back
    Given a wiki "Notes" that opens on "Links" saying "[ext[Source|zotero://select/items/A1]] [ext[Report|file://{root}/report.txt]] [ext[Near|file://./files/a.txt]]"
    And these files:
      | report.txt        | outside |
      | Notes/files/a.txt | inside  |
    And Rockpool is open on "Notes"
    When I click "Source" in the wiki
    Then I see "Open zotero: links?"
    And the "link-question" screen is accessible
    When I click "Cancel"
    And I click "Report" in the wiki
    Then I see "Open file: links?"
    When I click "Open"
    Then the system has been handed "{root}/report.txt"
    When I click "Source" in the wiki
    And I click "Open"
    Then the system has been handed "{root}/report.txt | zotero://select/items/A1"
    When I quit Rockpool
    And I start Rockpool
    And I click "Near" in the wiki
    Then the system has been handed "{root}/report.txt | zotero://select/items/A1 | {root}/Notes/files/a.txt"
    When I open the preferences at "General"
    And I click "Ask again for file: links"
    Then there is no button "Ask again for file: links"
    When I go to the main window
    And I click "Near" in the wiki
    Then I see "Open file: links?"

  Scenario: A middle click opens a note, and the links of an HTML note leave its frame alone
    Given a wiki "Notes" that opens on "Plan" saying "[[Page]]"
    And these files:
      | Notes/tiddlers/Page.tid | title: Page\ntype: text/html\n\n<a href="https://example.org/a">Plain</a> <a target="_blank" href="https://example.org/b">Blank</a> |
    And Rockpool is open on "Notes"
    When I click the link "Page" with the middle button
    And I click "Plain" in the frame of the note "Page"
    Then the system has been handed "https://example.org/a"
    When I click "Blank" in the frame of the note "Page"
    Then the system has been handed "https://example.org/a | https://example.org/b"

  Scenario: A second launch hands its link to the running app
    Given a wiki "Notes" that opens on "Plan" saying "[ext[Lost|rockpool://Elsewhere/]]"
    And these files:
      | Notes/tiddlers/Later.tid | title: Later\n\nfound by link |
    And Rockpool is open on "Notes"
    When I launch the app again with "rockpool://Notes/#Later"
    Then the note "Later" shows "found by link"
    When I launch the app again with "rockpool://Nowhere/"
    Then I see "There is no workspace “Nowhere”"
    When I click "Lost" in the wiki
    Then I see "There is no workspace “Elsewhere”"
    And the app has 1 window
