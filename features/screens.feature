Feature: Every window is accessible, in light and dark

  Scenario Outline: The preferences in <language>
    When I start Rockpool on a system in "<locale>"
    Then the note "<welcome>" shows "<text>"
    And the "<language>-main" screen is accessible
    When I open the preferences at "<general>"
    And the window measures 900 by 680
    Then every section of the preferences is accessible, named after "<language>"
    When the window measures 420 by 640
    Then the "<language>-preferences-narrow" screen is accessible
    When I go to the main window
    And I press "ControlOrMeta+Shift+Space"
    And I go to the capture window
    And the window measures 520 by 240
    Then the "<language>-capture" screen is accessible
    When I go to the main window
    And I press "ControlOrMeta+Shift+M"
    And I go to the mini window
    And the window measures 420 by 640
    Then the note "<welcome>" shows "<text>"
    And the "<language>-mini" screen is accessible

    Examples:
      | language | locale      | welcome | text              | general |
      | English  | en_GB.UTF-8 | Welcome | This is your wiki | General |
      | Chinese  | zh_CN.UTF-8 | 欢迎    | 这是你的知识库    | 通用    |
