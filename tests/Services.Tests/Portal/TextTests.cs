using System.Text.RegularExpressions;
using Calibration.Portal.Shell;

namespace Calibration.Services.Tests.Portal;

public sealed partial class TextTests
{
    private static readonly string Source = string.Concat(
        Directory
            .EnumerateFiles(Checkout.PathOf("services", "Portal"), "*", SearchOption.AllDirectories)
            .Where(path => Path.GetExtension(path) is ".cs" or ".razor")
            .Select(File.ReadAllText)
    );

    [Fact]
    public void Every_text_that_a_page_asks_for_is_there() =>
        Assert.Empty(Asked().Matches(Source).Select(match => match.Groups[1].Value).Except(PortalComponent.Texts.Keys));

    [Fact]
    public void Both_languages_of_a_text_take_as_many_values() =>
        Assert.DoesNotContain(PortalComponent.Texts.Keys, key =>
            PortalComponent.Texts.Find(key) is { } text && Places(text.English) != Places(text.Chinese)
        );

    private static int Places(string text) => Place().Matches(text).DistinctBy(match => match.Value).Count();

    [GeneratedRegex("""\b(?:T|Say|Texts\.Get)\("([\w.]+\w)"[,)]""")]
    private static partial Regex Asked();

    [GeneratedRegex(@"\{\d")]
    private static partial Regex Place();
}
