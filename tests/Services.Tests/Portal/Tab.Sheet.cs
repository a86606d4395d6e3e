using PuppeteerSharp;

namespace Calibration.Services.Tests.Portal;

public sealed partial class Tab
{
    /// <summary>Types into the record's cell with this label, and presses Enter.</summary>
    public async Task TypeAsync(string label, string text)
    {
        await UntilAsync("the form's script", "() => document.querySelector('.sheet[data-ready]')");
        await (await FieldAsync(label)).FocusAsync();
        await TypeOnAsync(text);
    }

    /// <summary>Types into whichever cell has the focus, with Enter after each value.</summary>
    public async Task TypeOnAsync(params string[] values)
    {
        foreach (var value in values)
        {
            await Page.Keyboard.TypeAsync(value);
            await Page.Keyboard.PressAsync("Enter");
        }
    }

    /// <summary>Pastes rows, as Excel copies them, into the first cell that a selector finds.</summary>
    public async Task PasteAsync(string selector, IEnumerable<IEnumerable<object?>> rows)
    {
        var text = string.Concat(rows.Select(row => string.Join('\t', row) + "\r\n"));
        var cell = (IElementHandle)
            await UntilAsync(
                selector,
                "selector => document.querySelector('.sheet[data-ready] ' + selector)",
                selector
            );
        await cell.EvaluateFunctionAsync(
            """
            (cell, text) => {
              cell.closest('details')?.setAttribute('open', '');
              cell.focus();
              const clipboardData = new DataTransfer();
              clipboardData.setData('text/plain', text);
              cell.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
            }
            """,
            text
        );
        await GoneAsync(".sheet[aria-busy]");
    }

    /// <summary>Waits until all that was typed is saved.</summary>
    public Task SavedAsync() => GoneAsync(".sheet[data-unsaved]");

    /// <summary>Waits until the cell with this label shows a value.</summary>
    public Task HoldsAsync(string label, string value) =>
        UntilAsync(
            $"{value} in \"{label}\"",
            "(label, value) => [...document.querySelectorAll('[data-saved]')].some(cell => cell.ariaLabel === label && cell.value === value)",
            label,
            value
        );

    /// <summary>Presses a button that opens a prompt, answers it, and waits for it to close.</summary>
    public async Task AnswerAsync(string? button, params (string Label, string Text)[] answers)
    {
        await (button is null ? Task.CompletedTask : ClickAsync(button));
        await UntilAsync("a dialog", "() => document.querySelector('dialog[open] form')");
        foreach (var (label, text) in answers)
        {
            await FillAsync(label, text);
        }

        await Page.EvaluateExpressionAsync("document.querySelector('dialog[open] button[type=submit]').click()");
        await GoneAsync("dialog");
    }
}
