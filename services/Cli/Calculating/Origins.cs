using Calibration.Contracts.Evaluating;
using Calibration.Records;
using Google.Protobuf;

namespace Calibration.Cli.Calculating;

/// <summary>A request is put together from a file and options. These name each fault where the user wrote it.</summary>
internal static class Origins
{
    public static T Read<T>(string file)
        where T : IMessage, new() => InFile(file, () => StrictJson.Parse<T>(RecordFile.ReadBytes(file)));

    /// <summary>Runs something whose faults all lie in one file.</summary>
    public static T InFile<T>(string file, Func<T> run) =>
        Renaming(field => field.Length == 0 ? file : $"{file}: {field}", run);

    /// <summary>Runs a calculator whose request holds the file in one field, and options in the others.</summary>
    public static T InRequest<T>(string file, string fileField, Func<T> run) =>
        Renaming(
            field =>
                field.Split('.', 2) switch
                {
                    [var whole] when whole == fileField => file,
                    [var first, var rest] when first == fileField => $"{file}: {rest}",
                    _ => OptionOf(field),
                },
            run
        );

    private static T Renaming<T>(Func<string, string> rename, Func<T> run)
    {
        try
        {
            return run();
        }
        catch (RecordException refusal)
        {
            throw new RecordException([.. refusal.Faults.Select(fault => fault with { Field = rename(fault.Field) })]);
        }
    }

    private static string OptionOf(string field) =>
        field switch
        {
            "monteCarlo.trials" => "--monte-carlo",
            "gravity" or "gravity.measuredMS2" => "--gravity",
            "gravity.city" => "--city",
            "gravity.latitudeDeg" => "--latitude",
            "gravity.altitudeM" => "--altitude",
            "airDensityKgM3" => "--air-density",
            "temperatureC" => "--temperature",
            "head.heightM" => "--height",
            "head.densityKgM3" => "--fluid-density",
            "referencePa" => "--reference",
            "trimStepMg" => "--trim-step",
            _ => field,
        };
}
