using System.CommandLine;
using System.Globalization;
using Calibration.Cli.Launcher;

namespace Calibration.Cli.Operations;

/// <summary><c>calib backup</c> and <c>calib restore</c>.</summary>
internal sealed class BackupCommands
{
    private readonly Argument<string> target = new("FILE") { Description = "The zip file to write." };
    private readonly Argument<string> source = new("FILE") { Description = "A file that calib backup wrote." };

    public Command CreateBackup() =>
        OperatorCommand.Create(
            new("backup", "Copy the database and the keys to one file. The system may be running.") { target },
            OperatorCommand.StoreFlags,
            BackUpAsync
        );

    public Command CreateRestore() =>
        OperatorCommand.Create(
            new("restore", "Restore a backup into a new data folder or an empty database.") { source },
            OperatorCommand.StoreFlags,
            RestoreAsync
        );

    private async Task<int> BackUpAsync(OperatorCommand run)
    {
        var path = Path.GetFullPath(run.Line.GetRequiredValue(target));
        await using var installation = await Installation.OpenAsync(run);
        var manifest = await Backup.TakeAsync(installation, path, run.Interrupted);
        run.Print(
            new
            {
                File = path,
                manifest.Taken,
                Bytes = new FileInfo(path).Length,
            },
            LauncherTexts.Get("backed-up", path)
        );
        return 0;
    }

    private async Task<int> RestoreAsync(OperatorCommand run)
    {
        var path = Path.GetFullPath(run.Line.GetRequiredValue(source));
        if (!File.Exists(path))
        {
            throw new LaunchException("file-missing", path);
        }

        // The whole file is checked before any database is made.
        using var unpacked = new WorkFolder(DataFolder.CreatePrivate(run.Settings.DataFolder));
        var manifest = BackupFile.Unpack(path, unpacked.Root);
        await using var installation = await Installation.OpenAsync(run, mayBeNew: true);
        await Backup.RestoreAsync(installation, unpacked, run.Interrupted);
        run.Print(
            new
            {
                File = path,
                manifest.Taken,
                installation.Keys,
            },
            LauncherTexts.Get("restored", manifest.Taken.ToString("u", CultureInfo.InvariantCulture), installation.Keys)
        );
        return 0;
    }
}
