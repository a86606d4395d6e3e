using System.Security.Cryptography;
using System.Text;

namespace Calibration.Cli.Launcher;

/// <summary>The folder that holds a deployment's database, keys and logs. One process has it open at a time.</summary>
public sealed class DataFolder : IDisposable
{
    private const UnixFileMode OwnerReadWrite = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    private readonly FileStream held;

    private DataFolder(string root, FileStream held) => (Root, this.held) = (root, held);

    public string Root { get; }

    public string Keys => KeysIn(Root);

    /// <summary>Opens the folder, making it if need be.</summary>
    /// <exception cref="LaunchException">Another process has it open, or it cannot be written.</exception>
    public static DataFolder Open(string path)
    {
        if (TryOpen(path) is not { } found)
        {
            throw new LaunchException("folder-in-use", Path.GetFullPath(path));
        }

        return found;
    }

    /// <summary>Opens the folder, or gives null while another process has it open.</summary>
    internal static DataFolder? TryOpen(string path)
    {
        var root = Path.GetFullPath(path);
        var lockFile = Path.Combine(root, "lock");
        try
        {
            CreatePrivate(root);

            // The system releases this lock however the process ends.
            return new(root, new FileStream(lockFile, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None));
        }
        catch (IOException error) when (IsLocked(error))
        {
            return null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new LaunchException("folder-unwritable", root, error.Message);
        }

        // EWOULDBLOCK on Linux and on macOS; a sharing violation on Windows.
        static bool IsLocked(IOException error) => error.HResult is 11 or 35 or unchecked((int)0x80070020);
    }

    internal static string KeysIn(string root) => Path.Combine(root, "keys");

    /// <summary>Makes a folder that only its owner can enter.</summary>
    internal static string CreatePrivate(string path) =>
        (
            OperatingSystem.IsWindows()
                ? Directory.CreateDirectory(path)
                : Directory.CreateDirectory(path, OwnerReadWrite | UnixFileMode.UserExecute)
        ).FullName;

    /// <summary>Makes a new file that only its owner can read.</summary>
    internal static FileStream CreatePrivateFile(string path)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.ReadWrite };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = OwnerReadWrite;
        }

        return new FileStream(path, options);
    }

    /// <summary>Replaces a file, wholly or not at all, with one that only its owner can read.</summary>
    internal static void WritePrivate(string path, ReadOnlySpan<byte> content)
    {
        var draft = path + ".new";
        File.Delete(draft);
        using (var file = CreatePrivateFile(draft))
        {
            file.Write(content);
            file.Flush(flushToDisk: true);
        }

        File.Move(draft, path, overwrite: true);
    }

    internal static void WritePrivate(string path, string text) => WritePrivate(path, Encoding.UTF8.GetBytes(text));

    /// <summary>The secret kept in a file, which is generated on first use.</summary>
    internal static string Secret(string path)
    {
        if (!File.Exists(path))
        {
            WritePrivate(path, RandomNumberGenerator.GetHexString(48, lowercase: true));
        }

        return File.ReadAllText(path).Trim();
    }

    /// <summary>A private folder inside this one, made if need be.</summary>
    internal string Folder(string name) => CreatePrivate(Path.Combine(Root, name));

    /// <summary>The log of a server or service.</summary>
    public string LogOf(string name) => Path.Combine(Folder("logs"), name + ".log");

    public void Dispose() => held.Dispose();
}
