using Calibration.Contracts.Walking;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Records.Tests.Forms;

/// <summary>The files in tests/saved-records/1.0.0 were written by that release, and must always read.</summary>
public sealed class ReleasedFormTests
{
    private static readonly string Folder = Checkout.PathOf("tests", "saved-records", "1.0.0");

    public static TheoryData<string> Filled => Files(blank: false);

    public static TheoryData<string> Blank => Files(blank: true);

    [Theory]
    [MemberData(nameof(Filled))]
    public void A_filled_form_gives_the_record_that_it_was_made_from(string file)
    {
        var (expected, read) = (Original(file), RecordFile.Read(Path.Combine(Folder, file)));

        Assert.Null(expected.FirstDifference(read) ?? read.FirstDifference(expected));
    }

    [Theory]
    [MemberData(nameof(Blank))]
    public void A_blank_form_gives_its_procedure_and_has_a_cell_for_the_customer(string file)
    {
        var opened = RecordFile.Open(Path.Combine(Folder, file));

        Assert.Equal(Original(file).Procedure, Assert.Single(opened.Record.Leaves()).Value);
        Assert.Equal("A6", opened.CellOf("customer"));
    }

    private static Record Original(string file) => RecordFile.Read(Path.Combine(Folder, file.Split('.')[0] + ".json"));

    private static TheoryData<string> Files(bool blank) =>
        [
            .. Directory
                .GetFiles(Folder)
                .Select(path => Path.GetFileName(path))
                .Where(name => Path.GetExtension(name) != ".json" && name.Split('.')[1] == "blank" == blank),
        ];
}
