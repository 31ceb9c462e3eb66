using System.Globalization;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Prometheus;

namespace SyndromeMonitor.Dashboard;

/// <summary>Answers requests: the page's files, its feed and the metrics. Nothing can be changed through it.</summary>
internal sealed class PageRoutes(MonitorView view, Action<Exception> failed) : IHttpApplication<HttpContext>
{
    // Trusted types make the browser refuse any string that a script would turn into markup.
    private const string Policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";

    private static readonly Dictionary<string, string> FileTypes = new()
    {
        [".html"] = "text/html; charset=utf-8",
        [".css"] = "text/css; charset=utf-8",
        [".js"] = "text/javascript; charset=utf-8",
        [".svg"] = "image/svg+xml",
    };

    public HttpContext CreateContext(IFeatureCollection contextFeatures) => new DefaultHttpContext(contextFeatures);

    public void DisposeContext(HttpContext context, Exception? exception)
    {
        // A browser that goes away in mid-answer is no failure.
        if (exception is not (null or OperationCanceledException or IOException))
        {
            failed(exception);
        }
    }

    public Task ProcessRequestAsync(HttpContext context)
    {
        var request = context.Request;
        var headers = context.Response.Headers;
        headers.ContentSecurityPolicy = Policy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";

        // Another name means a site that has pointed its DNS at loopback. The port may differ, as it does through a tunnel.
        if (request.Host.Host.ToLowerInvariant() is not ("localhost" or "127.0.0.1" or "[::1]"))
        {
            return Refuse(context, StatusCodes.Status403Forbidden, "This page answers to localhost and 127.0.0.1 only.");
        }

        if (!HttpMethods.IsGet(request.Method) && !HttpMethods.IsHead(request.Method))
        {
            headers.Allow = "GET, HEAD";
            return Refuse(context, StatusCodes.Status405MethodNotAllowed, "This page is read-only.");
        }

        return request.Path.Value switch
        {
            "/" => SendFile(context, "page/index.html"),
            "/metrics" => SendMetrics(context),
            "/page/feed" => SendFeed(context),
            "/page/history" => SendHistory(context),
            var path => SendFile(context, path?.TrimStart('/') ?? ""),
        };
    }

    private Task SendMetrics(HttpContext context)
    {
        var registry = MonitorMetrics.Of(view.TakeSnapshot());
        return new MetricServerMiddleware(_ => Task.CompletedTask, new() { Registry = registry }).Invoke(context);
    }

    // Each write waits for the browser, so a stuck one holds a single item beyond the socket's buffer.
    private async Task SendFeed(HttpContext context)
    {
        var query = context.Request.Query;
        var body = context.Response.BodyWriter;
        long after = long.TryParse(query["after"], CultureInfo.InvariantCulture, out long seen) ? seen : 0;
        var (update, items) = view.Since(query["feed"], after);
        context.Response.ContentType = "application/x-ndjson";
        foreach (byte[] line in items.Prepend(PageJson.Line(update)))
        {
            await body.WriteAsync(line, context.RequestAborted);
        }
    }

    private async Task SendHistory(HttpContext context)
    {
        context.Response.ContentType = "application/json";
        await context.Response.BodyWriter.WriteAsync(PageJson.Line(view.History()), context.RequestAborted);
    }

    private static async Task SendFile(HttpContext context, string name)
    {
        await using var file = FileTypes.TryGetValue(Path.GetExtension(name), out string? type)
            ? typeof(PageRoutes).Assembly.GetManifestResourceStream(name) : null;
        if (file is null)
        {
            await Refuse(context, StatusCodes.Status404NotFound, "There is the page at /, and /metrics.");
            return;
        }

        context.Response.ContentType = type;
        context.Response.ContentLength = file.Length;
        await file.CopyToAsync(context.Response.Body, context.RequestAborted);
    }

    private static Task Refuse(HttpContext context, int code, string why)
    {
        context.Response.StatusCode = code;
        context.Response.ContentType = "text/plain; charset=utf-8";
        return context.Response.WriteAsync(why + "\n");
    }
}
