Feature: Opening wikis

  @both
  Scenario: The first launch opens a starter wiki and asks nothing
    When I start Rockpool
    Then the note "Welcome" shows "This is your wiki"
    And the "first-launch" screen is accessible
    When I click "new Markdown tiddler" in the wiki
    And I title the draft "Shopping"
    And I write "**milk**" in the draft
    And I save the draft
    Then the note "Shopping" shows "milk"
    And the files in "data/wikis" that contain "**milk**" are "My notes/tiddlers/Shopping.md"
    When I quit Rockpool
    And I start Rockpool
    Then the note "Shopping" shows "milk"

  Scenario: Opening and browsing tw5.com changes nothing in it
    Given a copy of the edition "tw5.com"
    And Rockpool is open on "tw5.com"
    Then the note "HelloThere" shows "Welcome to TiddlyWiki"
    And the "tw5" screen is accessible
    When I click "to-do list" in the wiki
    Then the note "TaskManagementExample" shows "task"
    When I quit Rockpool
    Then no byte in "tw5.com" has changed

  @both @system
  Scenario: Attachments load, and outside links leave the app
    Given a wiki "Notes" that opens on "Trip" saying '[img[files/café 日本.png]] [img[/files/café 日本.png]] [img[Photo]] <a href="https://example.org/">Elsewhere</a>'
    And the picture "Notes/files/café 日本.png" is there
    And these files:
      | Notes/tiddlers/Photo.tid | title: Photo\ntype: image/png\n_canonical_uri: ./files/caf%C3%A9%20%E6%97%A5%E6%9C%AC.png\n |
    And Rockpool is open on "Notes"
    Then the note "Trip" shows 3 loaded pictures
    And the link "Elsewhere" opens "https://example.org/" outside the app

  @errors @browser
  Scenario: A second wiki cannot reach the first
    Given a wiki "First" that opens on "Secret" saying "the first wiki"
    And a wiki "Second" that opens on "Other" saying "the second wiki"
    And Rockpool is open on "First"
    And I have also opened "Second"
    Then the wiki on show cannot reach "First" or the app

  @errors
  Scenario: A wiki that cannot be opened says why, and opens once it is mended
    Given a wiki "Notes" that opens on "Plan" saying "here again"
    And Rockpool is open on "Notes"
    When I quit Rockpool
    And another program deletes "Notes/tiddlywiki.info"
    And I start Rockpool
    Then I see "{root}/Notes is not a wiki folder"
    And the "failed" screen is accessible
    When another program writes '{"plugins": ["nobody/nothing"], "themes": ["tiddlywiki/vanilla"],}' to "Notes/tiddlywiki.info"
    And I click "Try again"
    Then the note "Plan" shows "here again"
    When I click "2 problems"
    Then I see "lists “nobody/nothing”, which is not installed"
    And I see "{root}/Notes/tiddlywiki.info is not valid"

  @errors
  Scenario: A wiki that crashes is restarted, and an edit made meanwhile is saved
    Given a wiki "Notes" that opens on "Plan" saying "before"
    And the file "Notes/tiddlers/crash.js" holds:
      """
      /*\
      title: $:/crash.js
      type: application/javascript
      module-type: startup
      \*/
      exports.platforms = ['node'];
      exports.startup = () => $tw.wiki.addEventListener('change', (changes) => {
        if (changes.Trigger) process.reallyExit(7);
      });
      """
    And Rockpool is open on "Notes"
    When I edit the note "Plan"
    And another program writes "title: Trigger\n\n" to "Notes/tiddlers/Trigger.tid"
    Then I see "stopped: exit status"
    When I write "after" in the draft
    And I save the draft
    Then the file "Notes/tiddlers/Plan.tid" contains "after"
    And I see "The wiki was restarted."
    When another program replaces "after" with "and outside" in "Notes/tiddlers/Plan.tid"
    Then the note "Plan" shows "and outside"
