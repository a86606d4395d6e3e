using System.Diagnostics;
using System.Text;

namespace Calibration.Documents.Tests;

/// <summary>Reads PDFs with the programs of poppler-utils, which share no code with the writer.</summary>
internal static class Poppler
{
    public static string Text(byte[] pdf, params string[] options) =>
        Encoding.UTF8.GetString(Run("pdftotext", pdf, path => [.. options, path, "-"]));

    /// <summary>The text of each page in the order drawn, without white space, so that a wrapped text is found whole.</summary>
    public static string[] Pages(byte[] pdf) => [.. Text(pdf, "-raw").Split('\f').SkipLast(1).Select(Squeeze)];

    public static string Whole(byte[] pdf) => string.Concat(Pages(pdf));

    public static string Squeeze(string text) => string.Concat(text.Where(character => !char.IsWhiteSpace(character)));

    /// <summary>The first page as shades of grey, a byte for each pixel.</summary>
    public static (byte[] Pixels, int Width, int Height) Cover(byte[] pdf, int dotsPerInch)
    {
        var image = Run("pdftoppm", pdf, path => ["-gray", "-l", "1", "-r", $"{dotsPerInch}", path]);
        var size = Encoding.ASCII.GetString(image, 0, 20).Split('\n')[1].Split(' ').Select(int.Parse).ToArray();
        return (image[^(size[0] * size[1])..], size[0], size[1]);
    }

    public static byte[] Run(string program, byte[] pdf, Func<string, string[]> arguments) =>
        Execute(program, pdf, arguments).Output;

    public static (int Status, byte[] Output) Execute(string program, byte[] pdf, Func<string, string[]> arguments)
    {
        var path = Path.GetTempFileName();
        try
        {
            File.WriteAllBytes(path, pdf);
            using var process = Process.Start(
                new ProcessStartInfo(program, arguments(path)) { RedirectStandardOutput = true }
            )!;
            using var output = new MemoryStream();
            process.StandardOutput.BaseStream.CopyTo(output);
            process.WaitForExit();
            return (process.ExitCode, output.ToArray());
        }
        finally
        {
            File.Delete(path);
        }
    }
}
