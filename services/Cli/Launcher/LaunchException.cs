using Calibration.Metrology.Texts;

namespace Calibration.Cli.Launcher;

/// <summary>The system cannot be started or operated, for a reason that the operator can mend. The text says how.</summary>
public sealed class LaunchException(Text text) : Exception(text.English)
{
    internal LaunchException(string key, params object?[] arguments)
        : this(LauncherTexts.Get(key, arguments)) { }

    public Text Text { get; } = text;
}

internal static class LauncherTexts
{
    private static readonly TextCatalog Catalog = new(typeof(LauncherTexts).Assembly);

    public static Text Get(string key, params object?[] arguments) => Catalog.Get("launcher." + key, arguments);
}
