using Calibration.Acquisition.Entries;
using Calibration.Acquisition.Histories;
using Calibration.Acquisition.Verifications;
using Calibration.Calculation.Evaluations;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.ServiceDefaults.Api;
using static Calibration.Services.Tests.Verifications.DecisionBench;
using Record = Calibration.Contracts.V1.Record;
using Stage = Calibration.Contracts.V1.Verification.Types.State;

namespace Calibration.Services.Tests.Verifications;

public sealed class VerificationDecisionTests
{
    private readonly Record record = new(LabWork.Case("jjg882-annex-d"))
    {
        MeasurementStandard = new()
        {
            Name = "压力变送器检定装置",
            Range = "(0～60) MPa",
            Uncertainty = "0.02 级",
            Certificate = "K-1",
            ValidUntil = "2029-12-31",
        },
        Auxiliaries = { Auxiliary("兆欧表", "M-1"), Auxiliary("标准电阻", "R-1") },
    };

    private Caller Verifier => Signer("verifier", record.Procedure);

    [Fact]
    public void A_record_without_a_date_is_of_the_labs_today_and_one_of_tomorrow_is_refused()
    {
        Assert.Equal("2027-01-05", Question("").Record.Date);
        IsRefused("FUTURE_DATE", () => Question("2027-01-06"));

        PrepareRecordRequest Question(string date) =>
            OpenVerificationDecision.Question(new(), new(new(record) { Date = date }, null), Verifier.Lab, Now);
    }

    [Fact]
    public void A_supplement_gives_what_a_record_lacks_and_changes_nothing_that_it_has()
    {
        var lacking = new Record(record)
        {
            Date = "",
            Standard = new(record.Standard) { Serial = "" },
        };
        var supplement = new Record
        {
            Date = record.Date,
            Place = "别处",
            Standard = new() { Serial = record.Standard.Serial },
            Auxiliaries = { Auxiliary("天平", "B-1") },
            RedOil = new(),
        };

        Assert.Equal(record, new SentRecord(lacking, null, supplement).Record);
    }

    [Fact]
    public void What_the_register_gave_is_no_entry_and_no_later_entry_changes_it()
    {
        var state = Opened(record);
        (string Field, Record Sent)[] forgeries =
        [
            ("measurementStandard.validUntil", new() { MeasurementStandard = new() { ValidUntil = "2099-12-31" } }),
            ("standard.certifiedBy", new() { Standard = new() { CertifiedBy = "别的机构" } }),
            ("meter.tracedTo", new() { Meter = new() { TracedTo = "国家基准" } }),
            (
                "auxiliaries[1]",
                new()
                {
                    Auxiliaries =
                    {
                        new Device { Serial = "R-1" },
                        new Device { Serial = "M-2" },
                    },
                }
            ),
            (
                "auxiliaries[0]",
                new()
                {
                    Auxiliaries =
                    {
                        new Device { Serial = "R-1", ValidUntil = "2099-12-31" },
                    },
                }
            ),
            ("definition", new() { Definition = new() { Text = "id: mine" } }),
        ];

        Assert.Equal(record, state.Compose());
        Assert.DoesNotContain(state.Entries.InOrder, entry =>
            entry.Value is not { Auxiliaries: [], MeasurementStandard: null }
        );
        Assert.All(forgeries, forgery =>
        {
            Func<object>[] ways =
            [
                () => RecordReadingsDecision.Decide(new() { Readings = forgery.Sent, Reason = "更正" }, state),
                () => ImportRecordDecision.Decide(new() { Reason = "更正" }, new(forgery.Sent, null), state),
            ];
            Assert.All(ways, way =>
                Assert.Equal(forgery.Field, Assert.Single(Assert.Throws<RefusalException>(way).Error.Fields).Field)
            );
        });
    }

    [Fact]
    public void The_same_record_with_fewer_auxiliary_standards_changes_nothing()
    {
        var sent = new Record(record) { MeasurementStandard = null };
        sent.Auxiliaries.RemoveAt(0);

        Assert.Empty(ImportRecordDecision.Decide(new(), new(sent, null), Opened(record)));
    }

    [Fact]
    public void A_corrected_heading_asks_for_the_named_auxiliaries_and_shows_each_change()
    {
        record.Auxiliaries.Add(Auxiliary("天平", "B-1"));
        var state = Opened(
            record,
            new StandardUse { Field = "auxiliaries[0]", Serial = "M-1" },
            new StandardUse
            {
                Field = "auxiliaries[2]",
                Serial = "B-1",
                Implied = true,
            }
        );
        var answer = new PreparedRecord { Record = record.Clone() };
        answer.Record.Auxiliaries[0].Certificate = "C-2";

        var asked = CorrectHeadingDecision.Question(new(), state).Record;
        var events = CorrectHeadingDecision.Decide(new() { Reason = "新证书" }, state, state.Last.Version, answer);

        Assert.Equal([new Device { Serial = "M-1" }, record.Auxiliaries[1]], asked.Auxiliaries);
        Assert.Null(asked.MeasurementStandard);
        Assert.Empty(CorrectHeadingDecision.Question(new() { ClearAuxiliaries = true }, state).Record.Auxiliaries);
        Assert.Equal("auxiliaries#1", Assert.Single(ValueChanges.Of(Envelope(Assert.Single(events), 0))).Subject);
        IsRefused("RECORD_CHANGED", () => CorrectHeadingDecision.Decide(new(), state, state.Last.Version - 1, answer));
    }

    [Fact]
    public void A_verifier_signs_only_what_they_saw_within_their_authorisation_and_when_it_is_whole()
    {
        var state = Opened(record);
        var request = new SubmitVerificationRequest { HeadHash = state.Last.Hash };
        var unfinished = Opened(FixedHeading.Of(record));

        Assert.Equal(new(state.Last.Hash), SubmitVerificationDecision.Decide(request, state, Verifier, Now));
        IsRefused("RECORD_CHANGED", () =>
            SubmitVerificationDecision.Decide(new() { HeadHash = "hash1" }, state, Verifier, Now)
        );
        IsRefused("NOT_AUTHORISED", () => SubmitVerificationDecision.Decide(request, state, Verifier, Now.AddDays(1)));
        Assert.Throws<RecordException>(() =>
            SubmitVerificationDecision.Decide(new() { HeadHash = unfinished.Last.Hash }, unfinished, Verifier, Now)
        );
    }

    [Fact]
    public void A_submitted_record_takes_no_change()
    {
        var state = Opened(record).Then(new RecordSubmitted(""));

        IsRefused("NOT_OPEN", () =>
            RecordReadingsDecision.Decide(new() { Readings = new() { Remarks = "补记" } }, state)
        );
        IsRefused("NOT_OPEN", () => ImportRecordDecision.Decide(new(), new(record, null), state));
        IsRefused("NOT_OPEN", () => StrikeEntryDecision.Decide(new() { EntryId = 2 }, state));
        IsRefused("NOT_OPEN", () => CorrectHeadingDecision.Question(new(), state));
        IsRefused("NOT_OPEN", () => AbandonVerificationDecision.Decide(new(), state));
    }

    [Fact]
    public void An_entry_is_struck_out_once()
    {
        var state = Opened(record);
        var request = new StrikeEntryRequest { EntryId = 2, Reason = "误记" };

        var after = state.Then(StrikeEntryDecision.Decide(request, state));

        IsRefused("ENTRY_CHANGED", () => StrikeEntryDecision.Decide(request, after));
        IsRefused("ENTRY_NOT_FOUND", () => StrikeEntryDecision.Decide(new() { EntryId = 9999 }, after));
    }

    [Fact]
    public void A_result_and_a_return_count_only_for_the_submission_that_waits()
    {
        var submitted = Opened(record).Then(new RecordSubmitted(""));
        var fact = new VerificationEvaluated
        {
            Origin = new() { StreamVersion = submitted.Last.Version },
            Evaluation = EvaluateSubmission.Decide(record),
        };

        var inReview = submitted.Then(NoteEvaluation.Decide(fact, submitted));
        var returned = inReview.Then(NoteReturn.Decide(new() { SubmissionVersion = inReview.Last.Version }, inReview));

        Assert.Equal((Stage.InReview, Stage.Open), (inReview.Progress.Stage, returned.Progress.Stage));
        Assert.Empty(NoteEvaluation.Decide(fact, returned.Then(new RecordSubmitted(""))));
        Assert.Empty(NoteReturn.Decide(new() { SubmissionVersion = 1 }, inReview));
    }

    [Fact]
    public void A_record_that_calculation_cannot_use_goes_back_as_invalid()
    {
        var result = EvaluateSubmission.Decide(new(record) { Date = "" });

        Assert.Equal((Verdict.Invalid, "unusable"), (result.Verdict, result.Problems[0].Id));
    }

    private static Device Auxiliary(string name, string serial) =>
        new()
        {
            Name = name,
            Serial = serial,
            Certificate = "C-" + serial,
            ValidUntil = "2027-12-31",
        };
}
