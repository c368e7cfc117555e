Feature: A plugin cannot tell a large wiki from a small one

  Scenario: In a large wiki, a rename goes through a plugin's own relinking
    Given a wiki "Big" that opens on "Plan" saying "the plan"
    And "Big" has 3200 more notes tagged "Old"
    And these files:
      | Big/tiddlers/on-rename.tid | title: $:/config/RelinkOnRename\n\nyes |
    And the file "Big/tiddlers/relink.js" holds:
      """
      /*\
      title: $:/relink.js
      type: application/javascript
      module-type: startup
      \*/
      exports.after = ["load-modules"];
      exports.startup = function() {
        $tw.Wiki.prototype.relinkTiddler = function(from, to) {
          this.addTiddler({title: "Relinked", text: from + " became " + to});
        };
      };
      """
    And Rockpool is open on "Big"
    Then the whole wiki has arrived
    When I edit the note "Plan"
    And I title the draft "Roadmap"
    And I save the draft
    Then the files in "Big" that contain "Plan became Roadmap" are "tiddlers/Relinked.tid"

  Scenario: Plugins start on every note, and hear of no change because the wiki was opened
    Given a wiki "Big" that opens on "Old" saying "Counted: {{$:/temp/count}}"
    And "Big" has 6100 more notes tagged "Old"
    And the file "Big/tiddlers/$__count.tid" holds:
      """
      title: $:/count
      tags: $:/tags/StartupAction/Browser

      <$action-setfield $tiddler="$:/temp/count" text={{{ [tag[Old]count[]] }}}/>
      """
    And the file "Big/tiddlers/react.js" holds:
      """
      /*\
      title: $:/react.js
      type: application/javascript
      module-type: startup
      \*/
      exports.after = ["load-modules"];
      exports.startup = function() {
        $tw.wiki.addEventListener("change", function(changes) {
          Object.keys(changes).forEach(function(title) {
            var tiddler = $tw.wiki.getTiddler(title);
            if(/^Note/.test(title) && tiddler && !tiddler.fields.reacted) $tw.wiki.setText(title, "reacted", null, "yes");
          });
        });
      };
      """
    And Rockpool is open on "Big"
    Then the note "Old" shows "Counted: 6100"
    When I quit Rockpool
    And another program writes "title: Note 7\n\nUntagged while closed" to "Big/tiddlers/Note 7.tid"
    And Rockpool is open on "Big"
    Then the note "Old" shows "Counted: 6099"
    When another program writes "title: Note 8\n\nChanged while open" to "Big/tiddlers/Note 8.tid"
    Then the files in "Big" that contain "reacted: yes" are "tiddlers/Note 8.tid"

  @desktop
  Scenario: While a wiki loads, its last story can be read, and what is typed and asked for follows in order
    Given a wiki "Notes" that opens on "Plan" saying "the ''plan'' @@display:block;height:3000px;is long@@"
    And these files:
      | Notes/tiddlers/Later.tid | title: Later\n\nabout barnacles                        |
      | Notes/tiddlers/raw.tid   | title: Raw\ntags: $:/tags/RawMarkup\n\n<meta id="raw"> |
    And the file "Notes/tiddlers/look.js" holds:
      """
      /*\
      title: $:/look.js
      type: application/javascript
      library: yes
      \*/
      window.seen = document.querySelectorAll(".tc-story-river").length + document.adoptedStyleSheets.length;
      """
    And Rockpool is open on "Notes"
    When the wiki loads again, and is held up
    Then the last story says "the plan"
    When I scroll the last story down
    And the wiki is let through
    Then the wiki is scrolled as far, its raw markup is in the head, and its code has not seen the last story
    When the wiki loads again, and is held up
    Then the last story says "the plan"
    When I run rockpool with "rockpool://Notes/#Later"
    And I type, without a pause, "{Alt+N}Limpets{Control+Enter}{Alt+N}Whelks{Control+Enter}"
    And the wiki is let through
    Then "Notes/tiddlers/Limpets.tid" exists
    And "Notes/tiddlers/Whelks.tid" exists
    And the note "Later" shows "about barnacles"
