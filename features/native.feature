@desktop
Feature: The desktop app feels native

  Scenario: Nothing reaches the network until the user asks for a dictionary
    When I start Rockpool with a net log
    And I run the command "New note"
    And I type "Mispeled"
    And I press "Control+Shift+M"
    And I go to the mini window
    Then the note "Welcome" shows "This is your wiki"
    When I quit Rockpool
    Then the net log names these hosts: ""
    When I start Rockpool with a net log
    And I run the command "New note"
    And I right-click the draft’s title
    And I choose "Set up spell checking…" in that menu
    And I go to the preferences window
    And I click "Download spelling dictionaries"
    Then a dictionary has been asked for
    When I quit Rockpool
    Then the net log names these hosts: "redirector.gvt1.com"

  Scenario: The wiki stays in sight under menus and dialogs, and can fill the screen
    Given a wiki "Notes" that opens on "Plan" saying '<style>body.tc-body { background: #0f0; }</style><$button message="tm-full-screen">Present</$button>'
    And Rockpool is open on "Notes"
    When I open the menu of "Notes"
    Then the menu that lies over the wiki is light
    And the wiki’s green page is in sight
    When I click "Rename…"
    Then the dialog that lies over the wiki is light
    And the wiki’s green page is in sight
    When I press "Escape"
    And I press "Control+K"
    Then I see "Previous workspace"
    And the dialog that lies over the wiki is light
    And the wiki’s green page is in sight
    When I press "Escape"
    And I press "F11"
    Then the wiki fills the screen
    When I press "F11"
    Then the wiki no longer fills the screen
    When I click "Present" in the wiki with the mouse
    Then the wiki fills the screen
    When I press "Escape"
    Then the wiki no longer fills the screen
    When I click "Present" in the wiki with the mouse
    Then the wiki fills the screen
    When I press "F11"
    Then the wiki no longer fills the screen
    And the rail shows "Notes"

  Scenario: Zoom, pictures, prompts and the menu bar
    Given a wiki "Notes" that opens on "Plan" saying "[img[files/dot.png]]"
    And the picture "Notes/files/dot.png" is there
    And Rockpool is open on "Notes"
    When I right-click the picture in the note "Plan"
    Then the menu offers "Copy the picture | Save the picture as… | Open the picture"
    When I choose "Copy the picture" in that menu
    Then the clipboard holds a picture
    When I right-click the picture in the note "Plan"
    And I choose "Save the picture as…" in that menu
    And I answer the dialog "Save a file" with the path "saved.png"
    Then "saved.png" exists
    When a plugin in the view runs:
      """
      setTimeout(() => {
        $tw.wiki.setText('Plan', 'text', null, `${prompt('Who?', 'nobody')}, ${prompt('And <b>why</b>?')}`);
        $tw.rootWidget.dispatchEvent({ type: 'tm-print', event: { view: window } });
      });
      """
    Then the field "Who?" holds "nobody"
    And the "prompt" screen is accessible
    When I type, without a pause, "a limpet{Enter}"
    Then I see "And <b>why</b>?"
    When I press "Escape"
    And I answer the dialog "No printer: save as PDF" with the path "printed.pdf"
    Then the file "printed.pdf" contains "%PDF"
    And the note "Plan" shows "a limpet, null"
    When I press "Control+Shift+="
    Then the wiki is zoomed to 1.1
    When I press "Control+NumpadAdd"
    Then the wiki is zoomed to 1.25
    When I press "Control+NumpadSubtract"
    Then the wiki is zoomed to 1.1
    When I choose "Actual size" in the "View" menu
    Then the wiki is zoomed to 1.0
    When I click "Add a workspace"
    And I click "Existing folder"
    And I click "Browse…"
    And I answer the dialog "Choose a folder" with the path "Notes"
    Then the field "Wiki folder" holds "{root}/Notes"

  Scenario: With a theme of the app's own, its menus have that theme
    Given a wiki "Notes" that opens on "Plan" saying "text"
    And Rockpool is open on "Notes"
    When I open the preferences at "General"
    And I choose "Dark" for "Theme"
    And I close the window
    Then the menu bar is dark
    When I run the command "New note"
    And I type, without a pause, "Twice{Control+A}{Control+C}"
    And I click into the draft with the right button
    Then the menu that lies over the wiki is dark
    When I choose "Paste" in the menu on show
    Then the draft says "Twice"
    When I type " over"
    Then the draft says "Twice over"

  Scenario: The tray, closing to it, and starting at login
    Given a wiki "Notes" that opens on "Plan" saying "in the tray"
    And Rockpool is open on "Notes"
    When I open the preferences at "General"
    And I click "Start at login"
    Then Rockpool starts at login
    When I click "Close to the tray"
    And I click "Start at login"
    Then Rockpool does not start at login
    When I close the window
    And I go to the main window
    And the window measures 900 by 600
    And I close the window
    Then the main window is gone
    When I press "Control+Shift+Space"
    Then the active window is titled "Quick capture"
    When I type, without a pause, "From another program{Enter}"
    Then "Notes/tiddlers/From another program.tid" exists
    And the capture window is gone
    When I click the tray icon
    And I go to the mini window
    Then the note "Plan" shows "in the tray"
    When I click the tray icon
    Then the mini window is gone
    When I choose entry 1 of the tray’s menu
    Then the active window is titled "Notes – Rockpool"
    When I choose entry 5 of the tray’s menu
    Then Rockpool ends
    When I start Rockpool
    Then the window is 900 wide

  @errors
  Scenario: A wiki's page is sandboxed, and reaches no other wiki
    Given a wiki "First" that opens on "Secret" saying "the first wiki"
    And a wiki "Second" that opens on "Other" saying "the second wiki"
    And Rockpool is open on "First"
    And I have also opened "Second"
    Then the wiki on show reaches no other page of the desktop app

  Scenario: Closing the last window asks about an edit that cannot be saved
    Given a wiki "Notes" that opens on "Plan" saying "kept"
    And Rockpool is open on "Notes"
    When I open the preferences at "Notes"
    And I click "Read-only"
    And I close the window
    And I go to the main window
    Then the note "Plan" cannot be edited
    When a plugin in the view runs:
      """
      $tw.wiki.addTiddler({ title: 'Slipped in', text: 'slipped in' });
      """
    Then I see "“Notes” is read-only"
    When I close the window
    Then the active window is titled "Rockpool"
    When I press "Escape"
    Then the active window is titled "Notes – Rockpool"
    When I close the window
    Then the active window is titled "Rockpool"
    When I type, without a pause, "{Tab}{Enter}"
    Then Rockpool ends
