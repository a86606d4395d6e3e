using Calibration.Certification.Signing;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Calibration.Portal.Signing;
using Calibration.ServiceDefaults.Signing;

namespace Calibration.Services.Tests.Signing;

public sealed class SigningDecisionTests
{
    [Theory]
    [InlineData(-0.008, 0.016, false, 0.5)]
    [InlineData(0.04, 0.032, false, 1.25)]
    [InlineData(500, 20, true, 0.04)]
    [InlineData(10, 20, true, 2)]
    [InlineData(0, 20, true, 1000)]
    [InlineData(0, 0, false, 0)]
    [InlineData(0.1, 0, false, 1000)]
    public void An_item_uses_more_than_its_limit_only_when_it_is_beyond_it(
        double value,
        double limit,
        bool least,
        double share
    ) =>
        Assert.Equal(
            share,
            SummariseReviewDecision.ShareOf(
                new()
                {
                    Value = value,
                    Limit = limit,
                    LimitIsMinimum = least,
                }
            ),
            12
        );

    [Theory]
    [InlineData(44, 1, 3600, true)]
    [InlineData(45, 1, 3600, false)]
    [InlineData(5, 2, 6, true)]
    [InlineData(5, 2, 5, false)]
    public void A_record_is_begun_only_if_its_answer_can_come_in_time(int spent, int slowest, int left, bool begun) =>
        Assert.Equal(
            begun,
            SigningCall.HasTime(TimeSpan.FromSeconds(spent), TimeSpan.FromSeconds(slowest), TimeSpan.FromSeconds(left))
        );

    [Fact]
    public async Task A_client_sends_a_long_list_in_parts_and_goes_on_where_time_ran_out()
    {
        var records = Enumerable.Range(0, 450).Select(place => new RecordToSign { VerificationId = $"v{place}" });
        var (request, sent) = (
            new SignManyRequest { RequestId = "one", Records = { records } },
            new List<(string, int)>()
        );

        var all = await CalibrationClient.SignAllAsync(request, part =>
        {
            sent.Add((part.RequestId, part.Records.Count));
            var outcomes = part.Records.Select(
                (record, place) =>
                    new SigningOutcome
                    {
                        VerificationId = record.VerificationId,
                        Refusal = place < 180 ? null : new() { Reason = "NOT_REACHED" },
                    }
            );
            return Task.FromResult(new SignManyResponse { Outcomes = { outcomes } });
        });

        Assert.Equal([("one", 200), ("one", 200), ("one", 90)], sent);
        Assert.Equal(
            request.Records.Select(record => record.VerificationId),
            all.Outcomes.Select(each => each.VerificationId)
        );
        Assert.All(all.Outcomes, outcome => Assert.Null(outcome.Refusal));
    }

    [Fact]
    public void A_kind_of_warning_is_acknowledged_once_with_each_of_its_wordings()
    {
        ReviewSummary[] list =
        [
            .. Enumerable.Range(1, 4).Select(place => Warned($"T-{place}", "humid", "Humid.")),
            Warned("T-5", "humid", "Very humid."),
            Warned("T-6", "late", "Late."),
        ];

        Assert.Equal(
            ["Humid. (4 records)\nVery humid. (T-5)", "Late. (T-6)"],
            SigningNotes.Warnings(list).Select(text => text.English)
        );

        static ReviewSummary Warned(string serial, string id, string message) =>
            new()
            {
                Review = new() { Submission = new() { Record = new() { Instrument = new() { Serial = serial } } } },
                Warnings =
                {
                    new Finding { Id = id, Message = message },
                },
            };
    }

    [Fact]
    public void The_approver_is_told_only_what_the_settings_lack()
    {
        var settings = new DocumentSettings { Authorisation = "（浙）法计（2024）001号", Address = " " };

        Assert.Contains(
            "缺少：地址、电话。",
            Assert.Single(SigningNotes.Of(settings)).Chinese,
            StringComparison.Ordinal
        );
        Assert.Empty(SigningNotes.Of(new DocumentSettings(settings) { Address = "计量路 1 号", Phone = "12345" }));
    }
}
