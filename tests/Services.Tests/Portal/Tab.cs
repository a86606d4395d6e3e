using System.Collections.Concurrent;
using PuppeteerSharp;

namespace Calibration.Services.Tests.Portal;

/// <summary>
/// A browser tab, used as a person would: by the words on the page. Every step waits for what it needs. Disposing of it fails the
/// test if there was a console error, a breach of the content security policy, or a request to another origin.
/// </summary>
public sealed partial class Tab : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> faults = new();
    private readonly TestFolder downloads = new();
    private readonly IBrowserContext context;
    private readonly Uri portal;

    private Tab(IBrowserContext context, IPage page, Uri portal) =>
        (this.context, Page, this.portal) = (context, page, portal);

    public static ViewPortOptions Desktop => new() { Width = 1440, Height = 900 };

    public static ViewPortOptions Tablet => new() { Width = 820, Height = 1100 };

    public IPage Page { get; }

    /// <summary>The path and query of the address.</summary>
    public string Path => new Uri(Page.Url).PathAndQuery;

    /// <summary>Another origin that the test has set up, such as an identity provider.</summary>
    public Uri? AlsoAllowed { get; set; }

    internal static async Task<Tab> OpenAsync(IBrowser browser, Uri portal, string language)
    {
        var context = await browser.CreateBrowserContextAsync();
        var tab = new Tab(context, await context.NewPageAsync(), portal);
        var page = tab.Page;
        page.DefaultTimeout = page.DefaultNavigationTimeout = 45_000;
        page.PageError += (_, error) => tab.faults.Enqueue(error.Message);
        page.Console += (_, line) => tab.Note(line.Message.Type == ConsoleType.Error, line.Message.Text);
        page.Request += (_, sent) =>
            tab.Note(tab.IsForeign(new(sent.Request.Url)), "A request went to " + sent.Request.Url);
        await page.EvaluateExpressionOnNewDocumentAsync(
            "addEventListener('securitypolicyviolation', breach => console.error('CSP: ' + breach.violatedDirective + ' ' + breach.blockedURI))"
        );
        await page.SetExtraHttpHeadersAsync(new() { ["Accept-Language"] = language });
        await page.Client.SendAsync(
            "Browser.setDownloadBehavior",
            new
            {
                behavior = "allow",
                browserContextId = context.Id,
                downloadPath = tab.downloads.Root,
            }
        );
        return tab;
    }

    public async Task GoAsync(string path)
    {
        await Page.GoToAsync(new Uri(portal, path).AbsoluteUri);
        await SettleAsync();
    }

    /// <summary>Fills in the sign-in page, in either language.</summary>
    public async Task SignInAsync(string login, string password)
    {
        await Page.EvaluateFunctionAsync(
            "(login, password) => { const form = document.forms[0]; form.login.value = login; form.password.value = password; }",
            login,
            password
        );
        await LeaveAsync(() => Page.ClickAsync("button[type=submit]"));
    }

    /// <summary>Does something that loads a whole new page, and waits for that page.</summary>
    public async Task LeaveAsync(Func<Task> act)
    {
        await Task.WhenAll(Page.WaitForNavigationAsync(), act());
        await SettleAsync();
    }

    /// <summary>Clicks the link or button with these words, and gives the file that comes.</summary>
    public async Task<(string Name, byte[] Content)> DownloadAsync(string words)
    {
        await ClickAsync(words);
        var files = await Eventually.ReadAsync(
            () => Task.FromResult(Directory.GetFiles(downloads.Root)),
            found =>
                found is [var one]
                && !one.EndsWith(".crdownload", StringComparison.Ordinal)
                && !System.IO.Path.GetFileName(one).StartsWith('.')
        );
        var content = await File.ReadAllBytesAsync(files[0]);
        File.Delete(files[0]);
        return (System.IO.Path.GetFileName(files[0]), content);
    }

    /// <summary>Saves the page at both widths, if <c>CALIB_TEST_SCREENSHOTS</c> names a folder.</summary>
    public async Task ShootAsync(string name)
    {
        if (Environment.GetEnvironmentVariable("CALIB_TEST_SCREENSHOTS") is not { Length: > 0 } folder)
        {
            return;
        }

        Directory.CreateDirectory(folder);
        await SettleAsync();
        var language = await Page.EvaluateExpressionAsync<string>("document.documentElement.lang.slice(0, 2)");
        foreach (var (size, suffix) in new[] { (Tablet, ".tablet"), (Desktop, "") })
        {
            await Page.SetViewportAsync(size);
            await Page.EvaluateExpressionAsync("scrollTo(0, 0)");
            await Page.ScreenshotAsync(
                System.IO.Path.Combine(folder, $"{name}.{language}{suffix}.png"),
                new() { FullPage = true }
            );
        }
    }

    public async ValueTask DisposeAsync()
    {
        string[] seen = [.. faults];
        await context.CloseAsync();
        downloads.Dispose();

        // A step that has failed says more than this would.
        Assert.True(failed || seen.Length == 0, string.Join('\n', seen));
    }

    private bool IsForeign(Uri url) =>
        url.Scheme is "http" or "https" or "ws" or "wss"
        && url.Authority != portal.Authority
        && url.Authority != AlsoAllowed?.Authority;

    private void Note(bool isFault, string text)
    {
        if (isFault)
        {
            faults.Enqueue(text);
        }
    }
}
