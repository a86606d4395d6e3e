using Calibration.Contracts.Client;
using Calibration.Services.Tests.Portal;
using PuppeteerSharp;

[assembly: AssemblyFixture(typeof(Chromium))]

namespace Calibration.Services.Tests.Portal;

/// <summary>The assembly's one browser, started on first use: Debian's, or the one that <c>CALIB_TEST_CHROMIUM</c> names.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private readonly Lazy<Task<IBrowser>> browser = new(() =>
        Puppeteer.LaunchAsync(
            new()
            {
                ExecutablePath = Environment.GetEnvironmentVariable("CALIB_TEST_CHROMIUM") ?? "/usr/bin/chromium",
                Timeout = (int)Eventually.Deadline.TotalMilliseconds,
                DefaultViewport = Tab.Desktop,
                Args =
                [
                    // The sandbox cannot start as root or in most containers, and the browser sees only our own pages.
                    "--no-sandbox",
                    "--disable-gpu",
                    "--disable-dev-shm-usage",
                    "--disable-background-networking",
                    "--disable-component-update",
                    "--disable-sync",
                    "--disable-domain-reliability",
                    "--no-pings",
                    "--no-first-run",
                    "--no-proxy-server",
                    "--host-resolver-rules=\"MAP * ~NOTFOUND, EXCLUDE 127.0.0.1\"",
                ],
            }
        )
    );

    /// <summary>A tab with cookies of its own, at no page yet. The language is the browser's: "en" or "zh-CN".</summary>
    public async Task<Tab> OpenAsync(Uri portal, string language = "en") =>
        await Tab.OpenAsync(await browser.Value, portal, language);

    /// <summary>A tab that asked for a page, and signed in on the way.</summary>
    public async Task<Tab> SignInAsync(TestLab lab, StaffAccount account, string path = "/", string language = "en")
    {
        var tab = await OpenAsync(lab.System.Deployment.Url, language);
        await tab.GoAsync(path);
        await tab.SignInAsync(account.Person.Login, account.Password);
        return tab;
    }

    public async ValueTask DisposeAsync()
    {
        if (browser is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
        {
            await (await browser.Value).DisposeAsync();
        }
    }
}
