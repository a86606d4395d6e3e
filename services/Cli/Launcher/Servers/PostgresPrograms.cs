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
            .OrderByDescending(folder =>
                int.TryParse(Path.GetFileName(folder), CultureInfo.InvariantCulture, out var version) ? version : 0
            )
            .Where(folder => major is null || Path.GetFileName(folder) == major)
            .Select(folder => Path.Combine(folder, "bin"))
            .ToList();

        // Where Debian's folders are, a program on the PATH is one of theirs, and so of another version.
        var onlyOtherVersions = folders is [] && Directory.Exists(Versions) && major is not null;
        var path = onlyOtherVersions ? null : Invocation.Find(program, folders);
        if (path is not { } found)
        {
            throw new LaunchException(
                "package-missing",
                $"PostgreSQL {major}".TrimEnd(),
                major is null ? "postgresql" : "postgresql-" + major
            );
        }

        return found;
    }
}
