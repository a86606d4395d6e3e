using System.Net.Mail;
using Calibration.Records.Grids;
using Calibration.Records.Values;
using Meaning = Calibration.Contracts.V1.ImportColumn.Types.Meaning;

namespace Calibration.Records.Imports;

/// <summary>Reads a customer from a row. Only its name is needed.</summary>
internal static class CustomerRowReader
{
    public static CustomerRow Read(ImportRow row)
    {
        var name = row.Text(Meaning.Customer);
        if (name.Length == 0)
        {
            row.RefuseWithout(Meaning.Customer, "import.needsCustomer");
        }

        return new(
            name,
            row.Text(Meaning.Code, 100, LedgerWords.ReadNumber),
            row.Text(Meaning.Address, 500),
            row.Text(Meaning.Contact),
            row.Text(Meaning.Phone, read: Scalars.Identifier),
            row.Text(Meaning.Email, read: ReadEmail),
            row.Remarks()
        );
    }

    private static CellValue ReadEmail(GridCell cell)
    {
        var email = Typing.Narrow(cell.Text);
        return MailAddress.TryCreate(email, out var address) && address.Address == email
            ? new(email, null)
            : CellValue.Refused("import.email", cell);
    }
}
