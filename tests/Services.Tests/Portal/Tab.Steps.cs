using PuppeteerSharp;

namespace Calibration.Services.Tests.Portal;

public sealed partial class Tab
{
    // While a dialog is open, nothing behind it can be used.
    private const string Within =
        "const within = selector => [...(document.querySelector('dialog[open]') ?? document).querySelectorAll(selector)].filter(one => one.checkVisibility());";

    private bool failed;

    /// <summary>Waits until the page has a heading and nothing on it is loading or being sent.</summary>
    public Task SettleAsync() =>
        UntilAsync(
            "the page to settle",
            "() => document.querySelector('h1, [role=alert].notice') && !document.querySelector('[aria-busy]')"
        );

    /// <summary>Waits until these words show, on the page or in the elements of a selector.</summary>
    public Task SeeAsync(string words, string selector = "body") =>
        UntilAsync(
            $"\"{words}\" in {selector}",
            "(words, selector) => [...document.querySelectorAll(selector)].some(one => one.innerText.includes(words))",
            words,
            selector
        );

    /// <summary>Waits until nothing matches a selector.</summary>
    public Task GoneAsync(string selector) =>
        UntilAsync($"{selector} to go", "selector => !document.querySelector(selector)", selector);

    public async Task<string> TextAsync(string selector = "main") =>
        await (
            await UntilAsync(selector, "selector => document.querySelector(selector)", selector)
        ).EvaluateFunctionAsync<string>("one => one.innerText");

    /// <summary>Clicks the link, button or check box with exactly these words, or else the first that has them.</summary>
    public async Task ClickAsync(string words) =>
        await (
            await UntilAsync(
                $"something to click named \"{words}\"",
                $$"""
                words => {
                  {{Within}}
                  const all = within('a, button:enabled, summary, label.check'), name = one => one.ariaLabel ?? (one.innerText ?? one.textContent).trim();
                  const main = all.filter(one => !one.closest('.sidebar'));
                  return main.find(one => name(one) === words) ?? all.find(one => name(one) === words) ?? all.find(one => name(one).includes(words));
                }
                """,
                words
            )
        ).EvaluateFunctionAsync("one => { one.focus(); one.click(); }");

    /// <summary>The input, select or text area that has this label, or else the first whose label begins so.</summary>
    public async Task<IElementHandle> FieldAsync(string label) =>
        (IElementHandle)
            await UntilAsync(
                $"a field labelled \"{label}\"",
                $$"""
                label => {
                  {{Within}}
                  const all = within('input, select, textarea');
                  const name = one => (one.ariaLabel ?? (one.labels[0]?.querySelector('.label') ?? one.labels[0])?.innerText ?? '').replace(/ \*$/, '').trim();
                  return all.find(one => name(one) === label) ?? all.find(one => name(one).startsWith(label));
                }
                """,
                label
            );

    /// <summary>Gives a field a text, or a select the first option that has these words.</summary>
    public async Task FillAsync(string label, string text) =>
        await (await FieldAsync(label)).EvaluateFunctionAsync(
            """
            (field, text) => {
              field.focus();
              field.value = field.options ? [...field.options].find(option => option.text.includes(text)).value : text;
              for (const type of ['input', 'change']) field.dispatchEvent(new Event(type, { bubbles: true }));
            }
            """,
            text
        );

    /// <summary>Drops a file on the page's, or the open dialog's, place for files.</summary>
    public async Task DropAsync(string file) =>
        await (
            (IElementHandle)
                await UntilAsync(
                    "a place for a file",
                    $"() => {{ {Within} return within('input[type=file]').find(one => one._blazorInputFileNextFileId !== undefined); }}"
                )
        ).UploadFileAsync(file);

    /// <summary>Waits until a script's function gives something true, and gives that.</summary>
    public async Task<IJSHandle> UntilAsync(string what, string function, params object[] arguments)
    {
        try
        {
            return await Page.WaitForFunctionAsync(function, new() { PollingInterval = 25 }, arguments);
        }
        catch (WaitTaskTimeoutException)
        {
            failed = true;
            var shown = await Page.EvaluateExpressionAsync<string>("document.body.innerText");
            throw new TimeoutException(
                $"Waited in vain for {what} at {Path}.\n{string.Join('\n', faults)}\nThe page shows:\n{shown}"
            );
        }
    }
}
