Feature: Analytics

  Scenario: Nothing is sent until it is set up, and nothing of the user's ever is
    Given a Rybbit server for the site "7" with the key "rb_key"
    And a wiki "MARKER home" that opens on "MARKER title" saying "MARKER text https://MARKER.example/"
    And a wiki "MARKER work" that opens on "MARKER other" saying "MARKER more"
    And Rockpool is open on "MARKER home"
    When I open the preferences at "Privacy"
    And I set "Rybbit address" to the Rybbit server
    And I set "Site ID" to "7"
    And I set "API key" to "rb_key"
    Then I see "Forget"
    And the field "API key" holds ""
    And I see "Nothing is being sent"
    And Rybbit has received nothing
    When I click "Send usage analytics"
    Then Rybbit has accepted these events: "preferences.analytics_updated"
    When I quit Rockpool
    And I start Rockpool
    And I click "No, thanks"
    And I click "Dismiss"
    And I edit the note "MARKER title"
    And I type " MARKER typed" at the end of the draft
    And I save the draft
    And I click "Add a workspace"
    And I click "Existing folder"
    And I set "Wiki folder" to "{root}/MARKER work"
    Then the note "MARKER other" shows "MARKER more"
    When I run rockpool with "rockpool://w/MARKER%20home/#MARKER%20title"
    Then the note "MARKER title" shows "MARKER typed"
    When a plugin in the view runs:
      """
      await service.analytics.trackPluginEvent('my-plugin', 'used', { times: 2, 'MARKER key': 1, nested: { text: 'MARKER' } });
      return service.analytics.trackPluginEvent('app', 'MARKER.launched').catch((error) => error.code);
      """
    Then its result is:
      """
      "invalid-arguments"
      """
    When I run the command "Report a problem"
    Then I see "Nothing is sent."
    And the "report" screen is accessible
    When I click "Close"
    And I open the preferences at "General"
    And I choose "Dark" for "Theme"
    And I click "Privacy"
    Then Rybbit has accepted these events: "preferences.analytics_updated app.launched analytics.disclosure_dismissed workspace.created workspace.activated deep_link.opened plugin.my-plugin.used error.report_requested settings.opened theme.changed"
    And nothing that Rybbit received contains "MARKER"
    And the preferences show each request that Rybbit received last
    And no file in "data/logs" contains "rb_key"
