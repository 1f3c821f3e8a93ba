"""The page's editor, as a visitor uses it, in either browser."""

VIEW = "trap14CodeMirror.EditorView.findFromDOM(document.querySelector('.cm-editor'))"


class Editor:
    def __init__(self, page):
        self.page = page
        page.until("document.querySelector('.cm-editor')")

    @property
    def text(self):
        return self.page.script(f"return {VIEW}.state.doc.toString()")

    def write(self, text):
        """In the place of all that is there."""
        self.page.script(f"const view = {VIEW}; view.dispatch({{changes: "
                         "{from: 0, to: view.state.doc.length, insert: arguments[0]}})", text)
        return self

    def change(self, old, new):
        assert old in self.text
        return self.write(self.text.replace(old, new))

    def run(self):
        self.page.script("document.querySelector('#run-code').click()")
        return self.page.settle()

    @property
    def marks(self):
        return self.page.each("#diagnostics li")
