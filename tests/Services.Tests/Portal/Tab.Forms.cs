namespace Calibration.Services.Tests.Portal;

public sealed partial class Tab
{
    public async Task FillAsync(params (string Label, string Text)[] fields)
    {
        foreach (var (label, text) in fields)
        {
            await FillAsync(label, text);
        }
    }

    /// <summary>Opens the dialog of a button, fills it in and sends it.</summary>
    public async Task SendAsync(string button, params (string Label, string Text)[] fields)
    {
        await ClickAsync(button);
        await TextAsync("dialog[open]");
        await FillAsync(fields);
        await SaveAsync();
    }

    /// <summary>Sends the open dialog, and waits until it has gone.</summary>
    public async Task SaveAsync()
    {
        var dialog = await UntilAsync("a dialog", "() => document.querySelector('dialog[open]')");
        await dialog.EvaluateFunctionAsync("dialog => dialog.querySelector('[type=submit]').click()");
        await UntilAsync("the dialog to close", "dialog => !dialog.isConnected", dialog);
    }
}
