using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Calibration.Contracts.Definitions;
using Calibration.Contracts.Evaluating;
using Calibration.Records;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Documents.Tests;

/// <summary>Documents made from the cases. Those of an unchanged case are written once.</summary>
internal static class Samples
{
    public const string Number = "JD2026-00042";
    public const string StatusUrl = "http://127.0.0.1:8080/status/0123456789abcdef";

    public static readonly DateTimeOffset Now = new(2026, 3, 13, 9, 30, 0, TimeSpan.FromHours(8));

    public static readonly SealKey Key = SealKey.Create("示例省计量科学研究院", Now);

    public static readonly Issuer Issuer = new()
    {
        InstituteName = "示例省计量科学研究院",
        InstituteNameEnglish = "Example Provincial Institute of Metrology",
        LabName = "压力实验室",
        AuthorisationNumber = "示例授权第00001号",
        Address = "示例市计量路1号",
        Phone = "000-00000000",
    };

    private static readonly ConcurrentDictionary<string, Lazy<IssuedFiles>> Written = [];

    /// <summary>The cases that earn a document.</summary>
    public static TheoryData<string> Usable() =>
        [
            .. Directory
                .GetFiles(Checkout.PathOf("tests", "cases"), "*.expected.json")
                .Select(path => Path.GetFileName(path)[..^".expected.json".Length])
                .Where(name => (string?)Expected(name)["verdict"] is "PASS" or "FAIL" or "CALIBRATED")
                .Order(),
        ];

    /// <summary>Every built-in procedure and shipped template.</summary>
    public static TheoryData<string> Procedures() =>
        [.. Contracts.Evaluating.Procedures.All.Select(procedure => procedure.Id), .. DefinitionTemplates.Ids];

    public static Record Example(string procedure) =>
        Contracts.Evaluating.Procedures.Of(new() { Procedure = procedure }).Example;

    public static JsonNode Expected(string name) =>
        JsonNode.Parse(File.ReadAllText(Checkout.Case(name + ".expected")))!;

    public static IssuedFiles Files(string name) => Written.GetOrAdd(name, _ => new(() => Write(Content(name)))).Value;

    public static IssuedFiles Write(DocumentContent content) => DocumentWriter.Write(content, Key);

    public static DocumentContent Content(string name, Action<Record>? change = null) =>
        Content(RecordFile.Read(Checkout.Case(name)), change);

    public static DocumentContent Content(Record record, Action<Record>? change = null)
    {
        change?.Invoke(record);
        return new()
        {
            Record = record,
            Evaluation = Evaluator.Evaluate(record),
            Issuer = Issuer,
            Number = Number,
            IssuedOn = new(2026, 3, 13),
            IssuedAt = Now,
            Verifier = new("检定员甲", Now.AddHours(-2)),
            Checker = new("核验员乙", Now.AddHours(-1)),
            Approver = new("批准人丙", Now),
            StatusUrl = StatusUrl,
        };
    }
}
