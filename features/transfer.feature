Feature: Wikis go in and out

  Background:
    Given a wiki "Sea" that opens on "Tides" saying "High water at [[Brest]]\n\n[img[Chart]]"
    And the wiki "Sea" has the picture "Chart"

  Scenario Outline: An exported wiki opens from a file and saves by itself
    When I export "Sea" to "out/sea.html" with "<options>"
    And I open the file "out/sea.html" in a browser
    And I give the page the password if "<options>" set one
    Then the page shows "High water" and 1 picture
    When I add the note "Ebb" in the page and save it as "out/saved.html"
    Then importing "out/saved.html" with "<options>" gives the notes "Chart, Ebb, Tides"

    Examples:
      | options                                     |
      |                                             |
      | --compress                                  |
      | --password-stdin                            |
      | --external-core --external-images           |
      | --compress --password-stdin --external-core |

  Scenario: A served page refuses a core that has been changed
    When I export "Sea" to "out/sea.html" with "--external-core"
    And I open "sea.html" from a web server on "out"
    Then the page shows "High water" and 1 picture
    When another program replaces "TiddlyWiki" with "Tampered" in "out/tiddlywikicore-5.4.1.js"
    And I open "sea.html" from a web server on "out"
    Then I see "is missing or has been changed"

  Scenario: A compressed, encrypted export is dropped on another wiki
    Given a wiki "Land" that opens on "Home" saying "Dry"
    When I export "Sea" to "sea.html" with "--compress --password-stdin"
    And Rockpool is open on "Land"
    And I drop the first half of "sea.html" on the wiki
    Then the wiki alerts "truncated or damaged"
    When I drop "sea.html" on the wiki
    And I give the wiki the password and accept the import
    Then the files in "Land" that contain "High water" are "tiddlers/Tides.tid"

  Scenario: Exporting in the app, and opening the file to import it
    Given Rockpool is open on "Sea"
    And these files:
      | Sea.html | an older file |
    When I run the command "Export as one file"
    And I click "Compress"
    And I fill "Password" with "low tide"
    And I fill "Password again" with "low tide"
    And I click "Export"
    Then I see "already exists"
    And the "export" screen is accessible
    When I click "Replace the existing file"
    And I click "Export"
    Then I see "Exported 2 notes"
    When I click "Close"
    And I run rockpool with "{root}/Sea.html"
    Then the field "File or folder to import" holds "{root}/Sea.html"
    When I fill "New wiki folder" with "{root}/Copy"
    And I fill "Password" with "high tide"
    And I click "Import"
    Then I see "is wrong"
    And "Copy" does not exist
    When the window measures 420 by 700
    Then the "import" screen is accessible
    When I fill "Password" with "low tide"
    And I press "Enter"
    Then the window is titled "Copy – Rockpool"
    And the note "Tides" shows "High water"

  @browser
  Scenario: A file to import is picked in the page
    Given Rockpool is open on "Sea"
    And "few.json" holds 3 tiddlers
    When I run the command "Add a workspace"
    And I click "Import"
    And I click "File…"
    And I click "few.json"
    Then the field "File or folder to import" holds "{root}/few.json"

  Scenario: A long import is cancelled
    Given Rockpool is open on "Sea"
    And "many.json" holds 50000 tiddlers
    When I run the command "Add a workspace"
    And I click "Import"
    And I fill "File or folder to import" with "{root}/many.json"
    And I fill "New wiki folder" with "{root}/new/Many"
    And I press "Enter"
    Then I see "Writing the files"
    When I click "Cancel"
    Then the field "New wiki folder" holds "{root}/new/Many"
    And no job has left anything behind
    And "new" does not exist

  Scenario: Publishing shows a report first, and makes a site to read
    Given these files:
      | Sea/tiddlers/Brest.tid | title: Brest\ntags: Ports\nmodified: 20250607080910000\n\nA port. {{Depth}} See [[the heights\|Table##Spring tides]]. {{Diary}} |
      | Sea/tiddlers/Table.tid | title: Table\ntags: Ports\ncreated: 20250101000000000\n\n!! Spring tides\n\nFrom `/home/sam/tides.csv`\n\n\|!Port \|!Metres \|\n\|Brest \| 7.5\| |
      | Sea/tiddlers/Depth.tid | title: Depth\n\nIt is deep. |
      | Sea/tiddlers/Diary.tid | title: Diary\nprivate: yes\n\nSeasick |
      | Sea/tiddlers/Todo.tid  | title: Todo\ntags: $:/tags/SideBar\n\nPatch the sail |
      | Sea/tiddlers/Doctor.md | ---\ntitle: Doctor: results\nprivate: true\n---\nSeasick |
      | Sea/tiddlers/Doctor 2.md | Seasick again |
      | Sea/tiddlers/Diary (conflicted copy).tid | title: Diary\n\nSeasick still |
    And Rockpool is open on "Sea"
    When I run the command "Publish as a site"
    And I fill "Notes to publish" with "Tides [tag[Ports]] Diary"
    And I fill "Address of the site" with "https://example.org/sea"
    And I click "Add an interactive wiki of the same notes"
    Then the "publish" screen is accessible
    When I click "Review"
    Then I see "3 notes will be public"
    And I see "Looks like a local path: /home/sam/tides.csv"
    And I see "Shown in Brest"
    When I open "Left out of the interactive wiki" in the report
    Then I see "Not needed to show the notes"
    And I see "May be another version of “Doctor: results”, which is kept out"
    And the "publish-report" screen is accessible
    When the window measures 420 by 700
    Then the "publish-report-narrow" screen is accessible
    And "Sea-site" does not exist
    When I click "Publish"
    Then I see "Published 3 notes"
    And no file in "Sea-site" contains "Seasick"
    And no file in "Sea-site" contains "Patch the sail"
    When I click "Close"
    And I run the command "Publish as a site"
    Then the field "Notes to publish" holds "Tides [tag[Ports]] Diary"
    When I open the file "Sea-site/index.html" in a browser
    Then the "site-index" page is accessible
    When I follow "Tides" in the page
    Then the page shows "High water" and 1 picture
    When I follow "Brest" in the page
    And I follow "the heights" in the page
    Then the page has gone to the heading "Spring tides"
    And the "site-article" page is accessible
    When I follow "Brest" in the page
    And I follow "Interactive wiki" in the page
    Then the page shows "It is deep." and 0 pictures

  Scenario: A build target asks its question in the dialog
    Given Rockpool is open on "Sea"
    When I run the command "Run build targets"
    Then I see "No build targets"
    When I click "Close"
    And the file "Sea/tiddlywiki.info" holds:
      """
      { "build": { "text": ["--render", "Tides", { "type": "prompt", "prompt": "File name", "default": "a.txt" }], "other": [] } }
      """
    And I run the command "Run build targets"
    Then the field "File name" holds "a.txt"
    And the "build" screen is accessible
    When I fill "File name" with "b.txt"
    And I click "Build"
    Then I see "Built text"
    And the file "Sea/output/b.txt" contains "High water"
