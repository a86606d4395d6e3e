using System.Globalization;
using Calibration.Cli.Launcher;
using Calibration.Cli.Launcher.Processes;
using Calibration.Cli.Launcher.Servers;
using Npgsql;

namespace Calibration.Cli.Operations;

/// <summary>Copies an installation's database and keys to a file, and back.</summary>
internal static class Backup
{
    /// <summary>Takes one snapshot of every service's schema. The services may run meanwhile.</summary>
    public static async Task<BackupManifest> TakeAsync(
        Installation installation,
        string path,
        CancellationToken cancellation
    )
    {
        if (Path.Exists(path))
        {
            throw new LaunchException("backup-exists", path);
        }

        if (!StoredState.HasKeys(installation.Keys))
        {
            throw new LaunchException("no-keys", installation.Keys);
        }

        if (await installation.ServicesAsync(cancellation) is [])
        {
            throw new LaunchException("database-empty");
        }

        using var work = new WorkFolder(Path.GetDirectoryName(path)!);
        var dump = Path.Combine(work.Root, BackupFile.Dump);
        await RunAsync("pg_dump", ["--format=custom", "--file", dump], installation, work, cancellation);

        // Keys are only ever added, so those read after the dump include all that it needs.
        return BackupFile.Write(path, dump, installation.Keys, TimeProvider.System.GetUtcNow());
    }

    /// <summary>Restores an unpacked backup into an empty installation. If it fails, it can be run again.</summary>
    public static async Task RestoreAsync(
        Installation installation,
        WorkFolder unpacked,
        CancellationToken cancellation
    )
    {
        if (await installation.ServicesAsync(cancellation) is not [])
        {
            throw new LaunchException("restore-not-empty");
        }

        var source = Path.Combine(unpacked.Root, BackupFile.Keys);
        var keys = Directory
            .GetFiles(source)
            .Select(file =>
                (Bytes: File.ReadAllBytes(file), Target: Path.Combine(installation.Keys, Path.GetFileName(file)))
            )
            .ToList();
        if (keys.Any(key => File.Exists(key.Target) && !File.ReadAllBytes(key.Target).SequenceEqual(key.Bytes)))
        {
            throw new LaunchException("restore-other-keys", installation.Keys);
        }

        DataFolder.CreatePrivate(installation.Keys);
        foreach (var (bytes, target) in keys.Where(key => !File.Exists(key.Target)))
        {
            DataFolder.WritePrivate(target, bytes);
        }

        // The database's name is in the environment with the rest of the connection; pg_restore only needs to be told to connect.
        string[] arguments =
        [
            "--single-transaction",
            "--no-owner",
            "--no-privileges",
            "--dbname=",
            Path.Combine(unpacked.Root, BackupFile.Dump),
        ];
        await RunAsync("pg_restore", arguments, installation, unpacked, cancellation);
    }

    private static Task RunAsync(
        string program,
        string[] arguments,
        Installation installation,
        WorkFolder work,
        CancellationToken cancellation
    )
    {
        // Not on the command line, where every user of the machine could read the password.
        var connection = new NpgsqlConnectionStringBuilder(installation.ConnectionString);
        var environment = new Dictionary<string, string?>
        {
            ["PGHOST"] = connection.Host,
            ["PGPORT"] = connection.Port.ToString(CultureInfo.InvariantCulture),
            ["PGUSER"] = connection.Username,
            ["PGPASSWORD"] = connection.Password,
            ["PGDATABASE"] = connection.Database,
            ["PGSSLMODE"] = connection
                .SslMode.ToString()
                .Replace("Verify", "verify-", StringComparison.Ordinal)
                .ToLowerInvariant(),
            ["PGSSLROOTCERT"] = connection.RootCertificate,
            ["PGSSLCERT"] = connection.SslCertificate,
            ["PGSSLKEY"] = connection.SslKey,
        };
        return new Invocation(PostgresPrograms.Find(program), ["--no-password", .. arguments])
        {
            Environment = environment.Where(variable => variable.Value is not null).ToDictionary(),
        }.RunAsync(Path.Combine(work.Root, program + ".log"), cancellation);
    }
}
