using System.Globalization;
using Calibration.Cli.Launcher.Processes;

namespace Calibration.Cli.Launcher.Servers;

/// <summary>Finds PostgreSQL's programs, which Debian keeps off the PATH in a folder for each major version.</summary>
internal static class PostgresPrograms
{
    private const string Versions = "/usr/lib/postgresql";

    /// <summary>A program of the given major version, or else of the newest.</summary>
    public static string Find(string program, string? major = null)
    {
        var folders = (Directory.Exists(Versions) ? Directory.GetDirectories(Versions) : [])
            .OrderByDescending(folder => int.TryParse(Path.GetFileName(folder), CultureInfo.InvariantCulture, out var version) ? version : 0)
            .Where(folder => major is null || Path.GetFileName(folder) == major)
            .Select(folder => Path.Combine(folder, "bin"));
        return Invocation.Find(program, folders)
            ?? throw new LaunchException("package-missing", program, major is null ? "postgresql" : "postgresql-" + major);
    }
}
