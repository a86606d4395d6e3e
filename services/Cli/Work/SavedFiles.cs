using Calibration.Cli.Api;
using Calibration.Records;

namespace Calibration.Cli.Work;

/// <summary>Saves what a server gave.</summary>
internal static class SavedFiles
{
    /// <summary>Makes the folder if need be, and says why the file cannot be written.</summary>
    public static void Save(string path, byte[] content, bool replace = true)
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            RecordFile.Save(path, content, replace);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Connection.Refusal("work.unwritable", path, error.Message);
        }
    }
}
