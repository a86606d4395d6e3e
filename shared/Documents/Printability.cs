using System.Collections;
using Calibration.Contracts.Walking;
using Calibration.Documents.Pages;
using Google.Protobuf;

namespace Calibration.Documents;

/// <summary>Finds what would stop an issue, and names the field, before any page is drawn.</summary>
internal static class Printability
{
    // These stand on the cover or in a page's head, which cannot run over.
    private const int LongestName = 120;
    private const int LongestNumber = 64;
    private const int LongestLine = 300;

    public static void RequireIssuable(DocumentContent content)
    {
        Require(!string.IsNullOrWhiteSpace(content.Number), "number");
        Require(content.IssuedOn != default, "issuedOn");
        foreach (var (signatory, field) in Signatories(content))
        {
            Require(!string.IsNullOrWhiteSpace(signatory?.Name), field);
        }
    }

    public static void Check(DocumentContent content)
    {
        Check(content.Issuer);
        Check(content.Record, "record");
        Check(content.Number, "number", LongestNumber);
        Check(content.Replaces, "replaces", LongestNumber);
        Check(content.RecordHash, "recordHash", LongestLine);
        Check(content.StatusUrl, "statusUrl", LongestLine);
        foreach (var (signatory, field) in Signatories(content))
        {
            Check(signatory?.Name, field, LongestLine);
        }
    }

    private static void Check(Issuer issuer)
    {
        Require(!string.IsNullOrWhiteSpace(issuer.InstituteName), "issuer.instituteName");
        Check(issuer.InstituteName, "issuer.instituteName", LongestName);
        Check(issuer.InstituteNameEnglish, "issuer.instituteNameEnglish", LongestLine);
        Check(issuer.LabName, "issuer.labName", LongestName);
        Check(issuer.LabNameEnglish, "issuer.labNameEnglish", LongestLine);
        Check(issuer.AuthorisationNumber, "issuer.authorisationNumber", LongestName);
        Check(issuer.Address, "issuer.address", LongestLine);
        Check(issuer.Phone, "issuer.phone", LongestName);
    }

    public static void Check(object? value, string path)
    {
        switch (value)
        {
            case string text:
                Typesetter.Check(text, path);
                break;
            case Contracts.V1.PinnedDefinition:
                break;
            case IMessage message when message.WhySuperseded().Length == 0:
                foreach (var field in message.Descriptor.Fields.InFieldNumberOrder())
                {
                    Check(field.Accessor.GetValue(message), $"{path}.{field.JsonName}");
                }

                break;
            case IList list:
                for (var index = 0; index < list.Count; index++)
                {
                    Check(list[index], $"{path}[{index}]");
                }

                break;
        }
    }

    private static (Signatory? Signatory, string Field)[] Signatories(DocumentContent content) =>
        [(content.Verifier, "verifier"), (content.Checker, "checker"), (content.Approver, "approver")];

    private static void Check(string? text, string field, int longest)
    {
        Typesetter.Check(text ?? "", field);
        if (text?.Length > longest)
        {
            throw new DocumentException(field, DocumentTexts.Get("error.long", longest));
        }
    }

    private static void Require(bool given, string field)
    {
        if (!given)
        {
            throw new DocumentException(field, DocumentTexts.Get("error.missing"));
        }
    }
}
