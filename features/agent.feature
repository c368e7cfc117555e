Feature: The agent works on the wiki, and what it does can be seen and undone

  Background:
    Given a wiki "Home" that opens on "Plan" saying "Plant the plum tree.\n\nWater it weekly."

  Scenario: From no provider to a write that is approved, seen and undone
    Given a model that will:
      | say         | ready                                                                       |
      | fail        | 429                                                                         |
      | wiki-search | {"query": "plum"}                                                           |
      | wiki-write  | {"operation": "edit", "title": "Plan", "oldText": "plum", "newText": "fig"} |
      | say         | I changed **one word** in [[Plan]].                                         |
    And Rockpool is open on "Home"
    When I go to the agent
    Then I see "Connect a model"
    When I begin to add that model as "OpenAI"
    And I click "List models"
    Then I see "Models found: 2"
    When I pick the listed model "large"
    Then the field "Context (tokens)" holds "200000"
    When I click "Test"
    Then I see "The model answered."
    And the "agent-provider" screen is accessible
    When I click "Save"
    Then I see "Ask about Home"
    And the "agent-new" screen is accessible
    When I tell the agent "Make it a fig"
    Then the card "Allow wiki-write?" shows "Plant the fig tree."
    And the model was last told "Plant the plum tree."
    And the file "Home/tiddlers/Plan.tid" contains "plum"
    And the "agent-approval" screen is accessible
    When I click "Approve"
    Then the agent has finished, saying "one word"
    And the card "Changed notes" shows "edited"
    When I open the call "wiki-search"
    And I open the pie of the context
    Then I see "Tool results"
    And the "agent-finished" screen is accessible
    When I press "Escape"
    And I follow "Plan" in the conversation
    Then the note "Plan" shows "Plant the fig tree."
    When I edit the note "Plan"
    And I type "\nMulch it." at the end of the draft
    And I save the draft
    And I go to the agent
    And I click "Undo"
    Then the card "Changed notes" shows "undone, keeping your later edits"
    And the file "Home/tiddlers/Plan.tid" contains "Plant the plum tree.\n\nWater it weekly.\nMulch it."
    When I click "Plan"
    Then the note "Plan" shows "Plant the plum tree."

  Scenario: A denial, a question and a sub-agent, with Anthropic, in the mini window
    Given a model that will:
      | say and drop | Let me th                                                                              |
      | wiki-read    | {"title": "Pl                                                                          |
      | wiki-write   | {"operation": "delete", "title": "Plan"}                                               |
      | ask-question | {"question": "Which beds?", "kind": "multiple", "options": ["North", "South", "East"]} |
      | spawn-agent  | {"task": "Write up the beds"}                                                          |
      | wiki-write   | {"operation": "create", "title": "Beds", "text": "North and east"}                     |
      | say          | The note is written.                                                                   |
      | say          | My helper wrote it.                                                                    |
    And Rockpool is open on "Home"
    When I open the preferences at "Models"
    And I have connected that model as "Anthropic"
    And I click "Mini window"
    And I choose "Agent" for "The mini window shows"
    And I go to the main window
    And I press "ControlOrMeta+Shift+M"
    And I go to the mini window
    And the window measures 420 by 640
    And I tell the agent "Tidy up"
    Then the card "Allow wiki-write?" shows "Water it weekly."
    And the model was last told "The arguments are not JSON"
    And the conversation holds "Let me th" 0 times
    When I fill "Reason for denying (optional)" with "I still need it"
    And I click "Deny"
    Then the card "Which beds?" shows "South"
    And the model was last told "Denied. It did not run. I still need it"
    When I click "North"
    And I click "East"
    Then the "agent-mini-question" screen is accessible
    When I click "Answer"
    Then the card "Sub-agent" shows "North and east"
    And the model was not told "Tidy up"
    And the "agent-mini-sub-agent" screen is accessible
    When I click "Approve"
    Then the agent has finished, saying "My helper wrote it."
    And the model was last told "The user answered: North; East"
    And the model was last told "The note is written."
    And the card "Changed notes" shows "Beds"
    And the file "Home/tiddlers/Beds.tid" contains "North and east"
    And the file "Home/tiddlers/Plan.tid" contains "plum"
    When I click "Conversations"
    Then the "agent-mini-list" screen is accessible

  Scenario: Stop, retry, edit, a refused key, and a crash
    Given a model that will:
      | say and hang | Once upon a time                         |
      | say          | A short tale.                            |
      | fail         | 401                                      |
      | wiki-write   | {"operation": "delete", "title": "Plan"} |
      | say          | I left it alone.                         |
    And Rockpool is open on "Home"
    When I go to the agent
    And I have connected that model as "Ollama"
    And I tell the agent "Tell a tale"
    Then I see "Once upon a time"
    When I click "Stop"
    Then the agent has finished, saying "Stopped"
    And the conversation holds "Once upon a time" 1 time
    When I click "Retry"
    Then the agent has finished, saying "A short tale."
    And the conversation holds "Once upon a time" 0 times
    When I click "Edit message"
    And I fill "Your message" with "Delete the plan"
    And I click "Send"
    Then I see "Ollama refused the API key."
    And the model was not told "Tell a tale"
    And the "agent-refused" screen is accessible
    When I click "Open the settings"
    And I go to the preferences window
    Then I see "Providers"
    When I go to the main window
    And I click "Retry"
    Then the card "Allow wiki-write?" shows "plum"
    When Rockpool is killed
    And I start Rockpool
    And I go to the agent
    Then I see "This turn was interrupted"
    And the conversation holds "Delete the plan" 1 time
    When I click "Continue"
    Then the agent has finished, saying "I left it alone."
    And the model was last told "Stopped. It did not run."
    And the file "Home/tiddlers/Plan.tid" contains "plum"

  Scenario: Asking about selected text, with attachments, gets a reply that is only data
    Given a model that will:
      | say | ![chart]({model}/beacon.png) <img src="x" onerror="window.hasRun=1"> [run](javascript:window.hasRun=1)\n\n```wikitext\n{{Plan}} [img[{model}/beacon.gif]] <script>window.hasRun=1</script> <iframe src="{model}/beacon"/> <p style="background:url({model}/beacon)">styled</p><form><input></form>\n```\nThat is all. |
    And Rockpool is open on "Home"
    When I select the text of the note "Plan" with the mouse
    And I click "Ask the agent" in the wiki
    And I have connected that model as "LM Studio"
    Then the field "Message" holds "[[Plan]]\n> Plant the plum tree.\n\n"
    When I click "Home"
    And I choose "Ask the agent" in the menu of the note "Plan"
    And I attach a picture for the agent
    And I note what the page loads
    And I click "Send"
    Then the agent has finished, saying "That is all."
    And the model was last told "Water it weekly."
    And the model was last told "data:image/png;base64,"
    And the conversation holds "Water it weekly." 1 time
    And nothing in the reply has run or been loaded

  Scenario: An agent of my own, with a rule of my own
    Given a model that will:
      | wiki-write | {"operation": "create", "title": "Inbox/Idea", "text": "Bees"} |
      | wiki-write | {"operation": "delete", "title": "Plan"}                       |
      | say        | Filed.                                                         |
    And Rockpool is open on "Home"
    When I open the preferences at "Models"
    And I have connected that model as "OpenAI"
    Then the "agent-models" screen is accessible
    When I click "Agents and tools"
    And I click "New agent"
    And I fill "Name" with "Gardener"
    And I fill "Prompt 1" with "You tend a garden."
    And I click "Tools"
    And I click "zx-script"
    Then the "agent-definition" screen is accessible
    When I click "Preview the prompt"
    Then I see "The wiki is called \"Home\""
    When I click "Close"
    And I click "Save"
    And I click "Edit wiki-write"
    And I fill "Allow patterns" with "^Inbox/("
    Then I see "is not a regular expression"
    When I fill "Allow patterns" with "^Inbox/"
    And I fill "Deny patterns" with "\"operation\":\"delete\""
    And I click "Save"
    Then I see "Patterns: 2"
    And the "agent-preferences" screen is accessible
    When I click "Add an MCP server"
    And I fill "Name" with "demo"
    And I give the reference MCP server as the command
    And I click "Test"
    Then I see "mcp_demo_echo"
    When I click "Cancel"
    When I go to the main window
    And I go to the agent
    And I choose "Gardener" for "Kind of agent"
    And I click "Attach a note"
    And I click "Plan"
    And I tell the agent "File this"
    Then the agent has finished, saying "Filed."
    And the model was last told "You tend a garden."
    And the model was last told "Water it weekly."
    And the model was last told "Denied by a rule"
    And the model was offered 13 tools
    And the card "Changed notes" shows "Inbox/Idea"

  Scenario: A turn in a terminal can be undone in the app, and a long conversation stays light
    Given a conversation "Marathon" of 5000 messages about "Home"
    And a model that will:
      | say        | A long list of lines.                                           |
      | say        | Right here.                                                     |
      | wiki-write | {"operation": "rename", "title": "Plan", "newTitle": "Orchard"} |
      | say        | Renamed.                                                        |
    And Rockpool is open on "Home"
    When I go to the agent
    And I open the conversation "Marathon"
    Then "Line 5000." is in view, among fewer than 40 rows
    When I scroll the conversation to its start
    Then "Line 1." is in view, among fewer than 40 rows
    When I click "Go to the latest message"
    Then "Line 5000." is in view, among fewer than 40 rows
    When I open the preferences at "Models"
    And I have connected that model as "OpenAI"
    And I go to the main window
    And I scroll the conversation to its start
    And I tell the agent "Still there?"
    Then "Right here." is in view, among fewer than 40 rows
    And I see "Earlier messages were summarised"
    When I ask about "Home" in a terminal, with --yes: "Call it Orchard"
    Then the file "Home/tiddlers/Orchard.tid" contains "plum"
    When I open the conversation "Call it Orchard"
    And I fill "Search conversations" with "renamed"
    Then I do not see "Marathon"
    When I click "Review"
    Then I see "Plan → Orchard"
    When I click "Close"
    And I click "Undo"
    Then the card "Changed notes" shows "undone"
    And the file "Home/tiddlers/Plan.tid" contains "plum"
    And "Home/tiddlers/Orchard.tid" does not exist
