Feature: A plugin that replaces what Rockpool patches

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
