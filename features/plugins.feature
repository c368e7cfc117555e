Feature: The plugin API

  Scenario: Plugins reach their own workspace, from the view and from the worker
    Given a wiki "Notes" that opens on "Plan" saying "{{$:/info/tidgi}} {{$:/info/tidgi/workspaceName}}"
    And the file "Notes/tiddlers/hello.js" holds:
      """
      /*\
      title: $:/hello.js
      type: application/javascript
      module-type: startup
      \*/
      exports.platforms = ['node'];
      exports.startup = () => {
        const { service } = $tw.tidgi;
        service.workspace.getActiveWorkspace().then(({ id, name }) => {
          service.native.log('warn', 'hello from the worker', { name });
          return service.wiki.wikiOperationInServer('wiki-add-tiddler', id, ['From the worker', name]);
        });
      };
      """
    And Rockpool is open on "Notes"
    Then the note "Plan" shows "yes Notes"
    And the file "Notes/tiddlers/From the worker.tid" contains "\n\nNotes"
    And a log says 'WARN plugin: hello from the worker {"name":"Notes"}'
    When a plugin in the view runs:
      """
      const id = $tw.wiki.getTiddlerText('$:/info/tidgi/workspaceID');
      const server = (operation, ...args) => service.wiki.wikiOperationInServer(operation, id, args);
      await server('wiki-add-tiddler', 'Made', 'first', JSON.stringify({ tags: ['A b'] }));
      await server('wiki-set-tiddler-text', 'Made', 'second');
      await server('wiki-delete-tiddler', 'From the worker');
      await service.wiki.wikiOperationInBrowser('wiki-open-tiddler', id, ['Made']);
      await service.sync.syncWikiIfNeeded(await service.workspace.get(id));
      $tw.wiki.addTiddler({ title: 'Just typed', text: 'in the view' });
      return [
        await service.wiki.wikiOperationInBrowser('wiki-get-tiddler-text', id, ['Just typed']),
        (await server('wiki-get-tiddler', 'Made')).tags,
        await server('wiki-run-filter', '[tag[A b]] [[From the worker]is[tiddler]]'),
        (await server('get-tiddlers-as-json', '[[Made]]'))[0].text,
        await server('render-wiki-text', "''{{Made}}''"),
        await service.workspace.getSubWorkspacesAsList(id),
        await service.native.openURI('file:///').catch((error) => error.code),
        $tw.rockpool.service === service,
      ];
      """
    Then its result is:
      """
      ["in the view", "[[A b]]", ["Made"], "second", "<p><strong>second</strong></p>", [], "link-unsafe", true]
      """
    And the note "Made" shows "second"
